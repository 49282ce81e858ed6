from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from agents.authorisations.senders import add_sender
from agents.models import Message
from clearing.ccp import folder, tasks
from clearing.ccp.models import CcpIntervention, CcpMessage, CcpReconciliation
from common.models import Alert, AuditEntry, OutboxMessage
from mibgas_site.demo import ccp as demo
from tests.clearing.ccp.conftest import answers, document
from tests.factories import make_staff, market_time
from trading.models import Trade
from trading.trade_cancellation import cancel_trades


@pytest.fixture
def post(client, link):
    token = add_sender(None, "Example Clearing", "ccp_status", ["futures"])
    return lambda body, token=token: client.post(
        "/api/v1/ccp-link/", body, "application/json", headers={"Authorization": f"Token {token}"}
    )


@pytest.fixture
def act(client, db):
    client.force_login(make_staff("operations"))
    return lambda page, *args, **data: client.post(reverse(f"admin:clearing_ccp{page}", args=args), data, follow=True)


def open_alerts():
    return [alert.text for alert in Alert.objects.filter(settled_at=None)]


def trade_list(trades, day="2026-11-03"):
    return document("trade_list", trades, day=day)


def test_an_acknowledgement_that_comes_twice_changes_nothing(post, sent):
    sent()
    assert [post(answers(1)).json()["changed"] for _ in range(2)] == [1, 0]
    assert CcpMessage.objects.get().status == "accepted"


def test_a_refusal_after_an_acceptance_is_put_to_staff(post, sent):
    sent()
    post(answers(1))
    post(answers(1, status="refused", reason="Second thoughts"))
    assert CcpMessage.objects.get().status == "accepted"
    assert "after accepting it" in open_alerts()[0]


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (answers(1, 9), 400, "number 9"),
        (answers(1, status="maybe"), 400, "items[0].status"),
        (answers(1)[:-5], 400, "truncated"),
        (answers(1).replace(b"link/1", b"link/2"), 400, "format"),
        (answers(1).replace(b"futures", b"omip"), 403, "does not speak for"),
        (trade_list([], day="2026-11-04"), 400, "up to today"),
    ],
)
def test_a_bad_document_is_refused_whole(post, sent, body, status, cause):
    sent()
    response = post(body)
    assert (response.status_code, CcpMessage.objects.get().status) == (status, "open")
    assert cause in response.json()["detail"]


def test_only_the_ccps_token_may_answer(post):
    assert post(answers(1), "wrong").status_code == 401
    assert post(answers(1), add_sender(None, "Example Grid", "authorisations", ["PVB"])).status_code == 403


def test_the_folder_waits_for_a_file_that_is_cut_short_and_then_refuses_it(link, sent, monkeypatch):
    sent()
    tasks.take_ccp_files()
    (link.incoming_folder / "a.json").write_bytes(answers(1))
    (link.incoming_folder / "b.json").write_bytes(answers(1)[:20])
    tasks.take_ccp_files()
    assert (CcpMessage.objects.get().status, open_alerts()) == ("accepted", [])
    monkeypatch.setattr(folder, "PATIENCE_SECONDS", -1)
    tasks.take_ccp_files()
    assert "“b.json” was refused" in open_alerts()[0]
    assert sorted(file.parent.name for file in link.incoming_folder.rglob("*.json")) == ["accepted", "refused"]


def test_a_silence_raises_one_alert_until_all_is_answered(post, trade, sent, act):
    trade()
    sent()
    tasks.warn_of_a_silent_ccp()
    assert open_alerts() == []
    OutboxMessage.objects.update(created_at=timezone.now() - timedelta(minutes=16))
    tasks.warn_of_a_silent_ccp()
    post(answers(1))
    tasks.warn_of_a_silent_ccp()
    assert len(open_alerts()) == 1
    act("message_close", CcpMessage.objects.get(number=2).pk, note="Confirmed by telephone")
    tasks.warn_of_a_silent_ccp()
    assert open_alerts() == []


def test_differences_are_shown_sent_again_and_end_with_a_list_that_agrees(post, trade, sent, act):
    for price in (30, 31, 32, 33):
        trade(f"10@{price}")
    same, lost, wrong, cancelled = sent("trades")
    cancel_trades(None, [Trade.objects.get(price=33)], "Mistake")
    before = len(sent())
    theirs = trade_list([same | {"price": "30"}, wrong | {"quantity": 20}, cancelled, same | {"id": "X-1"}])
    assert [post(theirs).json() for _ in range(2)] == [{"changed": n, "differences": 4} for n in (1, 0)]
    result = CcpReconciliation.objects.get()
    expected = {lost["id"]: "missing", wrong["id"]: "terms", cancelled["id"]: "cancelled", "X-1": "unknown"}
    assert dict(result.differences.values_list("reference", "kind")) == expected
    assert len(open_alerts()) == 1

    assert "quantity 20" in act("reconciliation_resend", result.pk).text
    again = [(each["type"], [item["id"] for item in each["items"]]) for each in sent()[before:]]
    assert again == [("trades", [lost["id"], wrong["id"]]), ("cancellations", [cancelled["id"]])]

    act("reconciliation_upload", file=SimpleUploadedFile("list.json", trade_list([same, lost, wrong])))
    assert list(CcpReconciliation.objects.order_by("pk").values_list("status", flat=True)) == ["replaced", "agreed"]
    assert open_alerts() == []


def test_a_list_that_has_not_come_by_morning_alerts(post, trade, set_clock):
    trade()
    for time, alerts in (("07:59", 0), ("08:00", 1)):
        set_clock(f"2026-11-04 {time}")
        tasks.warn_of_a_silent_ccp()
        assert len(open_alerts()) == alerts
    post(trade_list([]))
    assert "has not come" not in "".join(open_alerts())


def test_the_ccp_intervenes_as_an_ordinary_agent(act, ben, trade, sent):
    act("link_start", segment="futures", name="Example", route="folder", starts_on="2026-11-03", answer_minutes=15)
    terms = {"segment": "futures", "agent": ben.agent.pk, "request": "Letter 7 on Ana's default", "announced": "on"}
    act("intervention_begin", **terms)
    assert "already intervening" in act("intervention_begin", **terms).text
    trade()
    assert [each["buyer"] for each in sent("trades")] == [ben.agent.eic]
    act("intervention_end", CcpIntervention.objects.get().pk)
    began, ended = (message.text for message in Message.objects.filter(agent=None).order_by("pk"))
    assert "is intervening" in began
    assert "Ana" not in began
    assert "has ended" in ended
    assert AuditEntry.objects.filter(action__startswith="ccp.").count() == 3


def test_the_demo_shows_one_difference(trade):
    trade()
    trade()
    demo.seed(market_time("2026-11-04 10:00"))
    assert CcpReconciliation.objects.values_list("ours", "theirs", "differing").get() == (2, 1, 1)
