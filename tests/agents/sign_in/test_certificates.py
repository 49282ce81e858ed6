import base64
import re
import subprocess
from datetime import timedelta
from urllib.parse import quote

import pytest
from cryptography.hazmat.primitives.serialization import pkcs12
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import sync_playwright

from agents.certificates import authority, expiry, issuing
from agents.certificates.models import ClientCertificate
from agents.tokens import issue_token
from agents.users import set_roles
from common.errors import Refused
from tests.agents.sign_in.steps import PROXY, audited, enrol, is_signed_in
from tests.factories import make_staff

DOOR = "/sign-in/certificate/"


@pytest.fixture
def office(clerk):
    client = Client()
    client.force_login(clerk)
    return client


@pytest.fixture
def openssl(program, tmp_path):
    def run(words):
        command = [program("openssl"), *words.split()]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    return run


def browser_with(handover, proxy=PROXY, verdict="SUCCESS"):
    _key, certificate, _chain = pkcs12.load_key_and_certificates(handover.content, handover.password.encode())
    presented = {"X-Client-Verify": verdict, "X-Client-Certificate": quote(authority.pem_of(certificate))}
    return Client(headers=proxy | presented)


def file_on(page):
    return base64.b64decode(re.search(r'octet-stream;base64,([^"]+)', page.text)[1])


def test_openssl_opens_the_file_and_verifies_it_for_clients(office, trader, openssl, tmp_path):
    page = office.post(reverse("admin:agents_signinaccount_issue_certificate", args=[trader.pk]), {"days": 365})
    assert "no-store" in page["Cache-Control"]
    password = re.search(r'id="secret"[^>]*>([^<]+)', page.text)[1]
    (tmp_path / "mine.p12").write_bytes(file_on(page))
    (tmp_path / "ca.pem").write_bytes(authority.pem_of(authority.load().certificate))
    openssl(f"pkcs12 -in mine.p12 -passin pass:{password} -nokeys -out mine.pem")
    assert "OK" in openssl("verify -x509_strict -purpose sslclient -CAfile ca.pem mine.pem")
    assert ClientCertificate.objects.get().serial.lstrip("0") in openssl("x509 -in mine.pem -noout -serial")
    assert (tmp_path / "client-ca.key").stat().st_mode & 0o077 == 0
    assert password not in audited("certificate.issued")[0].details


def test_a_signing_request_gives_its_key_and_not_its_name(office, trader, openssl, tmp_path):
    request = openssl("req -new -newkey rsa:2048 -nodes -keyout own.key -subj /CN=root")
    form = {"person": trader.pk, "days": 30, "signing_request": request}
    (tmp_path / "mine.pem").write_bytes(file_on(office.post(reverse("admin:agents_clientcertificate_issue"), form)))
    assert openssl("x509 -in mine.pem -noout -pubkey") == openssl("pkey -in own.key -pubout")
    assert openssl("x509 -in mine.pem -noout -subject").strip().endswith(trader.username)


def test_a_weak_or_broken_request_is_refused(trader, openssl):
    weak = openssl("req -new -newkey rsa:1024 -nodes -keyout own.key -subj /CN=ana")
    for request, problem in [(weak, "at least 2048"), ("señor", "not a signing request")]:
        with pytest.raises(Refused, match=problem):
            issuing.issue(None, trader, signing_request=request)
    assert not ClientCertificate.objects.exists()


def test_a_clerk_gets_no_certificate_in_a_colleagues_name(clerk):
    with pytest.raises(Refused, match="Only a superuser"):
        issuing.issue(clerk, make_staff("finance"))


def test_revoking_cuts_an_open_session_at_once(office, trader):
    handover = issuing.issue(None, trader)
    browser = browser_with(handover)
    assert DOOR in browser.get("/portal/login/").text
    assert browser.post(f"{DOOR}?next=https://elsewhere.example/").url == "/portal/"
    assert browser.get("/api/v1/messages/").status_code == 200
    office.post(reverse("admin:agents_clientcertificate_revoke", args=[handover.record.pk]), {"reason": "compromised"})
    assert browser.get("/api/v1/messages/").status_code == 401
    assert "has been revoked" in browser.post(DOOR).text
    assert len(audited("user.signed_in")) == len(audited("user.not_signed_in")) == 1


def test_a_holder_revokes_its_own_and_no_other(client, trader, clerk):
    own, other = issuing.issue(None, trader).record, issuing.issue(None, clerk).record
    client.force_login(trader)
    assert client.post(reverse("public:revoke_certificate", args=[other.pk])).status_code == 404
    client.post(reverse("public:revoke_certificate", args=[own.pk]))
    assert list(ClientCertificate.objects.filter(revoked_at=None)) == [other]


@pytest.mark.parametrize(("proxy", "verdict"), [({}, "SUCCESS"), (PROXY, "FAILED:self-signed"), (PROXY, "NONE")])
def test_a_certificate_counts_only_if_the_proxy_vouches_for_it(trader, proxy, verdict):
    browser = browser_with(issuing.issue(None, trader), proxy, verdict)
    assert "sent no certificate" in browser.post(DOOR).text
    assert not is_signed_in(browser)


def test_a_session_needs_its_certificate_on_every_request(client, trader):
    browser = browser_with(issuing.issue(None, trader))
    browser.post(DOOR)
    client.cookies = browser.cookies
    assert not is_signed_in(client)


def test_expiry_and_the_loss_of_roles_close_the_door(trader):
    browser = browser_with(issuing.issue(None, trader))
    browser.post(DOOR)
    set_roles(None, trader.memberships.get(), [])
    assert "no longer has access" in browser.post(DOOR).text
    ClientCertificate.objects.update(expires_at=timezone.now())
    assert not is_signed_in(browser)
    assert "has expired" in browser.post(DOOR).text


def test_a_certificate_replaces_the_password_and_not_the_code(client, trader):
    client.force_login(trader)
    _key, codes = enrol(client)
    browser = browser_with(issuing.issue(None, trader))
    assert browser.post(DOOR).url == "/sign-in/code/"
    assert browser.post("/sign-in/code/", {"code": codes[0]}).url == "/portal/"


def test_the_old_certificate_works_until_its_renewal_is_used(trader):
    old = issuing.issue(None, trader)
    new, browser = issuing.renew(None, old.record), browser_with(old)
    with pytest.raises(Refused, match="has been renewed"):
        issuing.renew(None, old.record)
    browser.post(DOOR)
    assert is_signed_in(browser)
    assert browser_with(new).post(DOOR).url == "/portal/"
    assert not is_signed_in(browser)


def test_holder_and_agent_are_warned_thirty_and_seven_days_ahead(office, trader, mails):
    record = issuing.issue(None, trader).record

    def warned_with(days_left):
        ClientCertificate.objects.filter(pk=record.pk).update(expires_at=timezone.now() + timedelta(days=days_left))
        expiry.warn_holders()
        return [mail["To"] for mail in mails() if "expires soon" in mail["Subject"]]

    both = ["ana@gas.example", "office@gas.example"]
    assert [warned_with(days) for days in (31, 29, 8, 6, 1)] == [[], both, both, both * 2, both * 2]
    office.post(reverse("admin:agents_clientcertificate_renew", args=[record.pk]), {"days": 365})
    assert not expiry.due_for_renewal().exists()


def test_a_request_with_a_token_never_looks_at_the_session_or_its_certificate(trader):
    browser = browser_with(issuing.issue(None, trader))
    browser.post(DOOR)
    token = issue_token(None, trader, trader.memberships.get().agent)
    with CaptureQueriesContext(connection) as queries:
        assert browser.get("/api/v1/messages/", headers={"Authorization": f"Token {token}"}).status_code == 200
    assert [query for query in queries if re.search("django_session|certificate|otp_|axes_", str(query["sql"]))] == []


@pytest.mark.system
def test_a_browser_saves_the_file_under_the_back_offices_policy(office, trader, program):
    response = office.post(reverse("admin:agents_signinaccount_issue_certificate", args=[trader.pk]), {"days": 1})
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program("chromium")) as browser:
        page = browser.new_page()
        page.route("**/*", lambda route: route.abort())
        page.route("**/handover", lambda route: route.fulfill(body=response.content, headers=dict(response.headers)))
        page.goto("http://localhost/handover")
        with page.expect_download() as download:
            page.click("#file")
        assert download.value.suggested_filename == f"{trader.username}.p12"
        assert download.value.path().read_bytes() == file_on(response)
