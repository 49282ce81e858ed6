import json
from datetime import UTC, datetime

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse

from common.errors import Refused
from common.models import Alert, AuditEntry
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from invoicing.signing import tasks
from invoicing.verification.verify import verify
from tests.factories import make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee
from tests.invoicing.verification.authority import install, signed

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


@pytest.fixture
def key(authority, settings, tmp_path):
    install(key := authority.issue("ocsp"), settings, tmp_path)
    return key


@pytest.fixture
def agent():
    fee("participation", "1000")
    return make_agent("Alfa Example")


@pytest.fixture
def invoice(agent):
    return issue_month(OCTOBER).issued[0]


def upload(client, route, content):
    return client.post(reverse(route), {"file": SimpleUploadedFile("invoice.xsig", content)}).text


def open_alerts():
    return [alert.text for alert in Alert.objects.filter(key__startswith="signing", role="finance", settled_at=None)]


def test_the_command_prints_json_and_exits_by_the_verdict(authority, tmp_path, capsys):
    key = authority.issue("ocsp")
    (file := tmp_path / "invoice.xsig").write_bytes(signed(key))
    (root := tmp_path / "ca.pem").write_bytes(authority.root.public_bytes(Encoding.PEM))
    call_command("verify_invoice", file, "--trust", root)
    expected = {"intact": True, "trusted": True, "revoked": False, "signer": "CN=Example Signer"}
    expected |= {"signed_at": "2020-06-01T09:00:00+00:00", "from_operator": False}
    assert json.loads(capsys.readouterr().out).items() >= expected.items()

    authority.revoked.append(key.certificate)
    for arguments, found in [([], {"trusted": False}), (["--trust", root], {"revoked": True})]:
        with pytest.raises(SystemExit, match="1"):
            call_command("verify_invoice", file, *arguments)
        assert json.loads(capsys.readouterr().out).items() >= found.items()
    for arguments in ([tmp_path / "absent"], [root], [file, "--trust", file], [file, "--trust", tmp_path]):
        with pytest.raises(CommandError) as caught:
            call_command("verify_invoice", *arguments)
        assert caught.value.returncode == 2


def test_an_invoice_stays_the_operators_after_a_change_of_authority(invoice, key, authority):
    content = bytes(invoice.files.xsig)
    verdict = verify(content)
    assert (verdict.holds, verdict.from_operator, verdict.revoked) == (True, True, None)
    assert not verify(content, [authority.root]).trusted


def test_further_authorities_can_be_trusted(authority, settings, tmp_path):
    (root := tmp_path / "ca.pem").write_bytes(authority.root.public_bytes(Encoding.PEM))
    settings.SIGNING_TRUST_FILE = str(root)
    assert verify(signed(authority.issue())).trusted


def test_an_agent_verifies_its_own_invoice_and_not_anothers(client, key, invoice):
    address = reverse("portal:verify_stored_invoice", args=[invoice.pk])
    client.force_login(make_agent_user(invoice.agent, "invoices"))
    page = client.get(address).text
    assert "it is unchanged, and the certificate is not revoked" in page
    assert "1210.00 EUR" in page
    assert AuditEntry.objects.get(action="invoice.verified").subject_id == str(invoice.pk)
    client.force_login(make_agent_user(make_agent("Beta Example"), "invoices"))
    assert client.get(address).status_code == 404


@pytest.mark.parametrize("route", ["portal:verify_invoice", "admin:invoicing_verify"])
def test_an_uploaded_file_is_judged(client, key, invoice, authority, route):
    client.force_login(
        make_staff("finance") if route.startswith("admin") else make_agent_user(invoice.agent, "invoices")
    )
    content = bytes(invoice.files.xsig)
    assert "The market operator signed this invoice" in upload(client, route, content)
    changed = upload(client, route, content.replace(b"1210.00", b"9210.00"))
    assert "Do not rely on this file" in changed
    assert "9210.00" not in changed
    assert "not signed by the market operator" in upload(client, route, signed(authority.issue(holder="CN=Other")))
    assert "This is a PDF" in upload(client, route, b"%PDF-")
    authority.revoked.append(key.certificate)
    assert "has been revoked" in upload(client, route, content)


def test_finance_is_warned_once_60_days_before_expiry_until_renewal(authority, settings, tmp_path, set_clock, client):
    install(authority.issue(until=datetime(2027, 1, 3, 9, tzinfo=UTC)), settings, tmp_path)
    tasks.watch_signing_certificate()
    assert open_alerts() == []
    set_clock("2026-11-04 10:00")
    tasks.watch_signing_certificate()
    tasks.watch_signing_certificate()
    assert ["expires on 2027-01-03" in text for text in open_alerts()] == [True]
    client.force_login(make_staff("finance"))
    assert "expires in 60 days" in client.get(reverse("admin:invoicing_certificate")).text

    set_clock("2027-01-04 10:00")
    tasks.watch_signing_certificate()
    assert any("No invoice can be issued" in text for text in open_alerts())
    install(authority.issue(), settings, tmp_path)
    tasks.watch_signing_certificate()
    assert open_alerts() == []


def test_a_certificate_found_revoked_signs_no_more(client, key, agent, authority):
    authority.revoked.append(key.certificate)
    client.force_login(make_staff("finance"))
    page = client.post(reverse("admin:invoicing_certificate"), follow=True).text
    assert "No invoice can be issued" in page
    authority.behaviour = "broken"
    tasks.watch_signing_certificate()
    assert "revoked on 2020-09-01" in open_alerts()[0]
    with pytest.raises(Refused, match="revoked on 2020-09-01"):
        issue_month(OCTOBER)
    assert not Invoice.objects.exists()


def test_only_a_live_instance_asks_the_authority_by_itself(db, key, authority, monkeypatch):
    authority.asked.clear()
    tasks.watch_signing_certificate()
    assert authority.asked == []
    monkeypatch.setattr("common.instance.is_test", lambda: False)
    tasks.watch_signing_certificate()
    assert authority.asked
