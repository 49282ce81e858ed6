"""The shipped configuration in a real nginx, in front of a live instance."""

import re
import socket
import subprocess
from urllib.parse import quote

import pytest
import requests

from tests.agents.sign_in.steps import code_for
from tests.system.harness import ROOT, Instance
from tests.system.servers import free_port, wait_for

pytestmark = pytest.mark.system

SECRET = "0123456789abcdef" * 4
DOOR = "/sign-in/certificate/"
ISSUE = """
from pathlib import Path
from agents.certificates.issuing import issue
from common.models import User
handover = issue(None, User.objects.create_superuser("boss"))
Path(handover.file_name).write_bytes(handover.content)
print(handover.password)
"""
REVOKE = """
from agents.certificates.models import ClientCertificate
from agents.certificates.revocation import revoke
revoke(None, ClientCertificate.objects.get(), "compromised")
"""


def write_configuration(folder, site_port, port):
    """Only addresses and paths differ from what is shipped."""
    shipped = (ROOT / "deploy/nginx.conf").read_text()
    for theirs, ours in {
        "127.0.0.1:8000": f"127.0.0.1:{site_port}",
        "listen 80;": f"listen 127.0.0.1:{free_port()};",
        "listen 443 ": f"listen 127.0.0.1:{port} ",
        "/etc/mibgas": str(folder),
    }.items():
        assert theirs in shipped
        shipped = shipped.replace(theirs, ours)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    main = f"daemon off; master_process off; pid {folder}/nginx.pid; error_log stderr; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {scratch}\n{shipped} }}")
    (folder / "proxy-secret.conf").write_text(f"proxy_set_header X-Proxy-Secret {SECRET};\n")


@pytest.fixture
def proxied(tmp_path, program):
    def openssl(words):
        subprocess.run([program("openssl"), *words.split()], cwd=tmp_path, capture_output=True, check=True)

    nginx, port = program("nginx"), free_port()
    with Instance(tmp_path, MIBGAS_MODE="live", MIBGAS_PROXY_SECRET=SECRET) as site:
        site.start()
        (tmp_path / "client-ca.pem").write_text(site.run("client_ca").stdout)
        openssl(f"pkcs12 -in boss.p12 -passin pass:{site.evaluate(ISSUE)} -nodes -out boss.pem")
        self_signed = "req -x509 -newkey rsa:2048 -nodes"
        openssl(f"{self_signed} -subj /CN=site -addext subjectAltName=IP:127.0.0.1 -keyout server.key -out server.pem")
        openssl(f"{self_signed} -subj /CN=boss -keyout other.key -out other.pem")
        write_configuration(tmp_path, site.port, port)
        with subprocess.Popen([nginx, "-e", "stderr", "-p", tmp_path, "-c", tmp_path / "nginx.conf"]) as process:
            try:
                wait_for(
                    lambda: not socket.create_connection(("127.0.0.1", port)).close(), "nginx", ignoring=(OSError,)
                )
                yield site, f"https://127.0.0.1:{port}"
            finally:
                process.terminate()


def test_a_certificate_signs_in_through_nginx_until_it_is_revoked(proxied, tmp_path):
    site, url = proxied

    def browser(certificate=None):
        session = requests.Session()
        session.trust_env, session.verify, session.cert = False, str(tmp_path / "server.pem"), certificate
        return session

    def submit(page, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="([^"]+)', page.text)[1]
        return boss.post(page.url, {"csrfmiddlewaretoken": token, **fields}, headers={"Origin": url})

    boss = browser(str(tmp_path / "boss.pem"))
    enrolment = submit(boss.get(url + DOOR))
    assert "max-age" in enrolment.headers["Strict-Transport-Security"]
    assert "/admin/login/" in boss.get(f"{url}/admin/").url
    submit(enrolment, code=code_for(re.search(r'id="key">([^<]+)', enrolment.text)[1]))
    assert boss.get(f"{url}/admin/").url == f"{url}/admin/"
    assert all(cookie.secure for cookie in boss.cookies)

    # A certificate is public. Without its key it opens nothing, through the proxy or round it.
    public = re.search(r"-----BEGIN CERT.*?END CERTIFICATE-----", (tmp_path / "boss.pem").read_text(), re.S)[0]
    claimed = {"X-Client-Verify": "SUCCESS", "X-Client-Certificate": quote(public)}
    for address in (url, site.url):
        assert "sent no certificate" in browser().get(address + DOOR, headers=claimed).text
    assert browser((str(tmp_path / "other.pem"), str(tmp_path / "other.key"))).get(url + DOOR).status_code == 400

    site.evaluate(REVOKE)
    assert "/admin/login/" in boss.get(f"{url}/admin/").url
    assert "has been revoked" in boss.get(url + DOOR).text
