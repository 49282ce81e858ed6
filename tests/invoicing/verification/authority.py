"""A certificate authority with a CRL and an OCSP responder on loopback."""

import threading
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, pkcs12
from cryptography.x509 import ocsp
from lxml import etree

from invoicing.signing import xades
from invoicing.signing.example_key import VALIDITY, certify
from invoicing.signing.keys import SigningKey

SIGNED_AT = datetime(2020, 6, 1, 9, tzinfo=UTC)
REVOKED_AT = datetime(2020, 9, 1, 9, tzinfo=UTC)
INVOICE = """<fe:Facturae xmlns:fe="http://www.facturae.gob.es/formato/Versiones/Facturaev3_2_2.xml"><Invoices><Invoice>
<InvoiceHeader><InvoiceNumber>7</InvoiceNumber></InvoiceHeader>
<InvoiceTotals><InvoiceTotal>121.00</InvoiceTotal></InvoiceTotals></Invoice></Invoices></fe:Facturae>"""

name = x509.Name.from_rfc4514_string


@cache
def leaf_key():
    return rsa.generate_private_key(65537, 2048)


def new_key():
    return ec.generate_private_key(ec.SECP256R1())


class Authority(ThreadingHTTPServer):
    """A root, and an intermediate that issues signing certificates."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.revoked, self.issued = [], [], {}
        self.behaviour = "honest"
        self.closing = threading.Event()
        self.root_key, self.middle_key = new_key(), new_key()
        self.root = certify(name("CN=Root"), self.root_key, name("CN=Root"), self.root_key, is_authority=True)
        middle = certify(name("CN=Middle"), self.middle_key, self.root.subject, self.root_key, is_authority=True)
        self.middle = self._with_addresses(middle, self.root_key, ["root.crl"])
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def issue(self, *sources, until=VALIDITY[1], holder="CN=Example Signer"):
        validity = VALIDITY[0], until
        plain = certify(
            name(holder), leaf_key(), self.middle.subject, self.middle_key, is_authority=False, validity=validity
        )
        leaf = self.issued[plain.serial_number] = self._with_addresses(plain, self.middle_key, sources)
        return SigningKey(leaf_key(), leaf, (self.middle, self.root))

    def _with_addresses(self, plain, issuer_key, sources):
        dates = plain.not_valid_before_utc, plain.not_valid_after_utc
        builder = x509.CertificateBuilder(
            plain.issuer, plain.subject, plain.public_key(), plain.serial_number, *dates, list(plain.extensions)
        )
        for source in sources:
            address = x509.UniformResourceIdentifier(f"{self.url}/{source}")
            if source == "ocsp":
                extension = x509.AuthorityInformationAccess([x509.AccessDescription(x509.OID_OCSP, address)])
            else:
                extension = x509.CRLDistributionPoints([x509.DistributionPoint([address], None, None, None)])
            builder = builder.add_extension(extension, critical=False)
        return builder.sign(issuer_key, hashes.SHA256())

    def _period(self):
        start = datetime.now(UTC) - timedelta(days=30 if self.behaviour == "stale" else 0, minutes=1)
        return start, start + timedelta(days=1)

    def revocation_list(self, issuer, key):
        builder = x509.CertificateRevocationListBuilder(issuer.subject, *self._period())
        for certificate in self.revoked:
            if certificate.issuer == issuer.subject:
                entry = x509.RevokedCertificateBuilder(certificate.serial_number, REVOKED_AT).build()
                builder = builder.add_revoked_certificate(entry)
        return builder.sign(new_key() if self.behaviour == "forged" else key, hashes.SHA256()).public_bytes(
            Encoding.DER
        )

    def response(self, question):
        certificate = self.issued[ocsp.load_der_ocsp_request(question).serial_number]
        status, revoked_at = ocsp.OCSPCertStatus.GOOD, None
        if certificate in self.revoked:
            status, revoked_at = ocsp.OCSPCertStatus.REVOKED, REVOKED_AT
        if self.behaviour == "ignorant":
            status = ocsp.OCSPCertStatus.UNKNOWN
        responder, key = self.middle, self.middle_key
        if self.behaviour == "forged":
            key = new_key()
            responder = certify(self.middle.subject, key, self.middle.subject, key, is_authority=True)
        builder = ocsp.OCSPResponseBuilder().responder_id(ocsp.OCSPResponderEncoding.NAME, responder)
        builder = builder.add_response(
            certificate, self.middle, hashes.SHA1(), status, *self._period(), revoked_at, None
        )
        return builder.certificates([responder]).sign(key, hashes.SHA256()).public_bytes(Encoding.DER)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        ca = self.server
        issuer = (ca.root, ca.root_key) if self.path == "/root.crl" else (ca.middle, ca.middle_key)
        self.answer(ca.revocation_list(*issuer))

    def do_POST(self):
        self.answer(self.server.response(self.rfile.read(int(self.headers["Content-Length"]))))

    def answer(self, body):
        ca = self.server
        ca.asked.append(self.path)
        behaviour = "honest" if self.path == "/root.crl" and ca.behaviour != "dripping" else ca.behaviour
        broken = behaviour == "broken" or (behaviour == "broken responder" and self.path == "/ocsp")
        self.send_response(500 if broken else 302 if behaviour == "redirecting" else 200)
        self.send_header("Location", f"{ca.url}/elsewhere")
        self.end_headers()
        with suppress(OSError):
            while behaviour == "dripping" and not ca.closing.wait(0.02):
                self.wfile.write(b"0")
            self.wfile.write(b"<html>Maintenance</html>" if behaviour == "babbling" else body)

    def log_message(self, *args):
        pass


def signed(key, at=SIGNED_AT):
    return xades.sign(etree.fromstring(INVOICE), key, at)


def install(key, settings, folder):
    content = pkcs12.serialize_key_and_certificates(b"", key.private_key, key.certificate, key.issuers, NoEncryption())
    (path := folder / "key.p12").write_bytes(content)
    settings.SIGNING_KEY_FILE = str(path)
