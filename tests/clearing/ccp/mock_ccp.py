"""A CCP on loopback, written from docs/ccp.md, with a certificate from an authority of its own."""

import hmac
import json
import ssl
import threading
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.clearing.ccp.conftest import answers

SECRET = "example-secret-0123456789abcdef0123456789"
PEM = serialization.Encoding.PEM


def _certificates(folder):
    authority, key, now = (
        ec.generate_private_key(ec.SECP256R1()),
        ec.generate_private_key(ec.SECP256R1()),
        datetime.now(UTC),
    )
    name = x509.Name.from_rfc4514_string

    def issue(subject, holder, *extensions):
        valid = (now - timedelta(days=1), now + timedelta(days=1))
        builder = x509.CertificateBuilder(
            name("CN=Example CA"), name(subject), holder.public_key(), x509.random_serial_number(), *valid
        )
        own_id = x509.SubjectKeyIdentifier.from_public_key(holder.public_key())
        issuer_id = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.public_key())
        for extension in (own_id, issuer_id, *extensions):
            builder = builder.add_extension(extension, critical=isinstance(extension, x509.BasicConstraints))
        return builder.sign(authority, hashes.SHA256()).public_bytes(PEM)

    signs_certificates = x509.KeyUsage(*[False] * 5, True, *[False] * 3)
    (folder / "ca.pem").write_bytes(
        issue("CN=Example CA", authority, x509.BasicConstraints(True, 0), signs_certificates)
    )
    server = issue("CN=Example CCP", key, x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]))
    private = key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (folder / "server.pem").write_bytes(server + private)


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        ccp, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        signed = self.headers["Link-Timestamp"].encode() + b"." + body
        if self.headers["Link-Signature"] != "sha256=" + hmac.digest(SECRET.encode(), signed, "sha256").hex():
            self.send_error(401)
            return
        number = json.loads(body)["number"]
        ccp.calls.append((number, body))
        status, answer = ccp.answer(number)
        with suppress(OSError):
            self.send_response(status)
            self.send_header("Location", ccp.url)
            self.end_headers()
            # A slow answer never falls silent for long, so only a deadline on the whole call ends it.
            while ccp.slow and not ccp.closing.wait(0.02):
                self.wfile.write(b" ")
            self.wfile.write(answer)

    def log_message(self, *args):
        pass


class MockCcp(ThreadingHTTPServer):
    """Down until `come_up`: it holds its port, and does not listen."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler, bind_and_activate=False)
        _certificates(folder)
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(folder / "server.pem")
        self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.server_bind()
        self.url, self.ca_file = f"https://127.0.0.1:{self.server_port}/link", str(folder / "ca.pem")
        self.calls, self.slow, self.closing, self.up = [], False, threading.Event(), False
        self.answer = lambda number: (200, answers(number))

    def come_up(self):
        self.server_activate()
        self.up = True
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self.closing.set()
        if self.up:
            self.shutdown()
        self.server_close()

    @property
    def numbers(self):
        return [number for number, _body in self.calls]
