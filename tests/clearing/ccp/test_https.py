import pytest
from django.utils import timezone

from clearing.ccp import acknowledgements, delivery, links, tasks
from clearing.ccp.models import CcpMessage
from common import instance, outbox
from common.errors import Refused
from common.mail import send_mail
from common.models import Alert
from tests.clearing.ccp.conftest import answers
from tests.clearing.ccp.mock_ccp import SECRET, MockCcp
from tests.factories import make_staff


@pytest.fixture
def ccp(link, trade, settings, tmp_path, monkeypatch):
    """A live instance with two messages to send, and a CCP that is down."""
    mock = MockCcp(tmp_path)
    settings.CCP_URLS, settings.CCP_SECRETS = {"FUTURES": mock.url}, {"FUTURES": SECRET}
    settings.CCP_CA_FILE = mock.ca_file
    trade()
    monkeypatch.setattr(instance, "is_test", lambda: False)
    monkeypatch.setattr(delivery, "RUN_SECONDS", 60)
    links.change(None, link, link.name, "https", 15)
    yield mock
    mock.close()


def run():
    """As when the wait for the next attempt is over."""
    outbox.waiting().update(next_attempt_at=timezone.now())
    tasks.tell_the_ccp()
    return list(CcpMessage.objects.order_by("number").values_list("status", flat=True))


def last_error():
    return CcpMessage.objects.get(number=1).delivery.last_error


def test_a_ccp_that_was_down_gets_everything_in_order(ccp):
    assert run() == ["open", "open"]
    assert "Cannot connect" in last_error()
    ccp.come_up()
    tasks.tell_the_ccp()
    assert ccp.numbers == []
    assert run() == ["accepted", "accepted"]
    assert ccp.numbers == [1, 2]


def test_a_slow_ccp_is_cut_off_and_gets_the_same_bytes_again(ccp, monkeypatch, mails):
    ccp.come_up()
    ccp.slow = True
    with monkeypatch.context() as patch:
        patch.setattr(delivery, "CALL_SECONDS", 0.5)
        assert run() == ["open", "open"]
    assert "did not answer within 0.5 seconds" in last_error()
    outbox.waiting().update(next_attempt_at=timezone.now())
    send_mail("office@agent.example", "Notice", "Text")
    assert [mail["Subject"][-6:] for mail in mails()] == ["Notice"]
    assert CcpMessage.objects.get(number=1).delivery.attempts == 1
    ccp.slow = False
    assert run() == ["accepted", "accepted"]
    assert len({body for number, body in ccp.calls if number == 1}) == 1


def test_a_run_that_has_used_its_time_begins_no_further_call(ccp, monkeypatch):
    ccp.come_up()
    monkeypatch.setattr(delivery, "RUN_SECONDS", 0)
    assert run() == ["accepted", "open"]


def test_a_refusal_given_twice_alerts_once_and_can_be_sent_again(ccp):
    ccp.come_up()
    ccp.answer = lambda number: (200, answers(1, 1, status="refused", reason="Unknown member"))
    assert run() == ["refused", "open"]
    assert Alert.objects.get().text == "The CCP refused message futures 1: Unknown member"
    ccp.answer = lambda number: (200, answers(1, 2, 1))
    acknowledgements.resend(None, CcpMessage.objects.get(number=1))
    assert run() == ["accepted", "accepted"]
    assert ccp.calls[2] == ccp.calls[0]
    assert Alert.objects.get().settled_at


def test_an_empty_answer_delivers_without_acknowledging(ccp):
    ccp.come_up()
    ccp.answer = lambda number: (202, b"")
    run()
    assert run() == ["open", "open"]
    assert ccp.numbers == [1, 2]


@pytest.mark.parametrize(
    ("answer", "error"),
    [((307, b""), "status 307"), ((503, b""), "status 503"), ((200, b"<html>"), "not a document")],
)
def test_any_other_answer_holds_back_what_follows(ccp, answer, error):
    ccp.come_up()
    ccp.answer = lambda number: answer
    assert run() == ["open", "open"]
    assert ccp.numbers == [1]
    assert error in last_error()


def test_an_unknown_authority_gets_nothing_and_the_secret_shows_nowhere(ccp, settings, caplog, client, link):
    ccp.come_up()
    settings.CCP_CA_FILE = ""
    run()
    assert ccp.calls == []
    assert "CERTIFICATE_VERIFY_FAILED" in last_error()
    client.force_login(make_staff("operations"))
    page = client.get(f"/admin/clearing/ccplink/{link.pk}/change/").text
    assert ccp.url in page
    assert SECRET not in page + caplog.text + last_error()


def test_a_test_instance_sends_only_to_the_folder(ccp, link, monkeypatch, sent):
    ccp.come_up()
    monkeypatch.setattr(instance, "is_test", lambda: True)
    assert len(sent()) == 2
    assert ccp.calls == []
    with pytest.raises(Refused, match="only to the folder"):
        links.change(None, link, link.name, "https", 15)


def test_a_call_needs_https_and_a_long_secret(ccp, link, settings):
    settings.CCP_SECRETS = {"FUTURES": "short"}
    with pytest.raises(Refused, match="MIBGAS_CCP_SECRET_FUTURES"):
        links.change(None, link, link.name, "https", 15)
    settings.CCP_URLS = {"FUTURES": ccp.url.replace("https", "http")}
    with pytest.raises(Refused, match="MIBGAS_CCP_URL_FUTURES"):
        links.change(None, link, link.name, "https", 15)
