from datetime import date, timedelta

import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.models import Message
from common import jobs
from common.errors import Refused
from common.models import AuditEntry
from invoicing.monthly_run import preview_month
from tests.factories import api_client_for, make_agent_user, make_staff, market_time
from tests.invoicing.builders import fee
from tests.trading.conftest import MONTH
from tests.trading.test_audit import audit
from trading import kill_switch, market_data
from trading.claims import decisions, filing
from trading.models import Claim, DailyPrice, Order, Trade

CLAIMS = "/api/v1/claims/"
MINUTE = timedelta(minutes=1)


def told(trader):
    return "\n".join(message.text for message in Message.objects.of_agent(trader.agent.pk))


def summary(trader):
    return market_data.book_view(trader.agent.pk, MONTH).summary


def published(name):
    jobs.run_all()
    return [getattr(price, name) for price in DailyPrice.objects.filter(contract__code=MONTH).order_by("version")]


def standing():
    return list(Trade.objects.standing().order_by("id").values_list("quantity", "price"))


def order_states():
    return list(Order.objects.order_by("id").values_list("status", "quantity"))


def refusal_of(operation, *arguments):
    with pytest.raises(Refused) as refused:
        operation(*arguments)
    return refused.value.code


@pytest.fixture
def wrong(ana, ben, continuous):
    """Ben buys 10 at 30, then 10 of Ana's 50 at 40."""
    ana.place("S 10@30")
    ben.place("B 10@30")
    ana.place("S 50@40", confirm=True)
    ben.place("B 10@40", confirm=True)
    return Trade.objects.get(price=40)


@pytest.fixture
def auction_claim(ana, ben, cruz, set_clock):
    set_clock("2026-11-03 09:00")
    ana.place("S 30@30")
    ben.place("B 10@30")
    set_clock("2026-11-03 09:32")
    return filing.claim_auction(cruz.actor, MONTH, "My order is missing.")


@pytest.fixture
def desk(client):
    client.force_login(make_staff("operations"))
    return client


def page_of(claim, action):
    return reverse(f"admin:trading_claim_{action}", args=[claim.pk])


def test_a_claim_is_taken_for_five_minutes_and_no_longer(ana, ben, wrong, set_clock):
    body = {"kind": "trade", "trade": wrong.reference, "text": "Meant 30."}
    set_clock("2026-11-03 10:05:00")
    filed = ben.api.post(CLAIMS, body, format="json")
    assert (filed.status_code, filed.json()["status"], filed.json()["product"]) == (201, "open", MONTH)
    assert ben.api.post(CLAIMS, body, format="json").json()["code"] == "already_claimed"
    assert f"claim has been made against your trade {wrong}" in told(ana)
    assert "Ben" not in told(ana)
    set_clock("2026-11-03 10:05:00.000001")
    late = ana.api.post(CLAIMS, body, format="json")
    assert (late.status_code, late.json()["code"]) == (409, "claim_too_late")
    assert "10:05:00 (rule 4.7)" in late.json()["detail"]


def test_an_agent_claims_and_sees_only_its_own(ben, cruz, wrong):
    claim = filing.claim_trade(ben.actor, wrong.reference, "Meant 30.")
    assert refusal_of(filing.claim_trade, cruz.actor, wrong.reference, "x") == "unknown_trade"
    assert refusal_of(filing.claim_order, cruz.actor, wrong.buy_order_id, "x") == "unknown_order"
    assert cruz.api.get(CLAIMS).json()["results"] == []
    assert cruz.api.get(f"{CLAIMS}{claim.pk}/").status_code == 404
    reader = api_client_for(make_agent_user(ben.agent, "read_only"), ben.agent)
    assert reader.get(f"{CLAIMS}{claim.pk}/").json()["trade"] == wrong.reference
    assert reader.post(CLAIMS, {"kind": "consultation", "text": "Why?"}, format="json").status_code == 403
    for bad in ({"kind": "trade"}, {"kind": "consultation", "product": MONTH}, {"kind": "consultation", "text": " "}):
        assert ben.api.post(CLAIMS, {"text": "Why?"} | bad, format="json").json()["code"] == "invalid"


def test_positions_prices_and_fees_follow_a_claim_upheld_after_the_close(ana, ben, wrong, set_clock):
    fee("trading", "0.01")
    claim = filing.claim_trade(ben.actor, wrong.reference, "Meant 30.")
    set_clock("2026-11-03 18:01")
    assert (published("reference"), summary(ben).net_position) == ([35], 20)
    decisions.uphold(None, claim, "An evident error.")
    assert (published("reference"), summary(ben).net_position, summary(ana).net_position) == ([35, 30], 10, -10)
    assert [bool(trade["cancelled_at"]) for trade in ana.api.get("/api/v1/trades/").json()["results"]] == [True, False]
    assert "upheld: An evident error." in told(ben)
    assert f"{wrong} in {MONTH} has been cancelled" in told(ana)
    assert refusal_of(decisions.reject, None, claim, "No.") == "already_decided"
    assert audit()[0] == 0
    set_clock("2026-12-02 10:00")
    # 10 MWh a day for the 28 days of February, at a cent each.
    assert [str(draft.net) for draft in preview_month(date(2026, 11, 1)).drafts] == ["2.80", "2.80"]


def test_from_the_button_beside_a_trade_to_its_cancellation(ben, cruz, wrong, client, set_clock):
    cruz.place("B 5@40", confirm=True)
    further = Trade.objects.get(quantity=5)
    form = reverse("portal:claim_trade", args=[wrong.reference])
    set_clock("2026-11-03 10:02")
    client.force_login(ben.user)
    trades = client.get(reverse("portal:trades")).text
    assert form in trades
    assert 'data-seconds-left="180"' in trades
    assert "Meant 30." in client.post(form, {"reference": wrong.reference, "text": "Meant 30."}, follow=True).text
    page = page_of(Claim.objects.get(), "uphold")
    client.force_login(make_staff("auditor"))
    assert client.post(page, {"answer": "Agreed."}).status_code == 403
    client.force_login(staff := make_staff("operations"))
    assert f"Cancelled for good: {wrong}" in client.get(page).text
    assert len(standing()) == 3
    client.post(page, {"answer": "Agreed.", "also": [further.pk]})
    assert standing() == [(10, 30)]
    assert Order.objects.get(pk=wrong.sell_order_id).status == "withdrawn"
    assert AuditEntry.objects.filter(action="claim.upheld", user=staff).count() == 1
    set_clock("2026-11-03 10:06")
    client.force_login(ben.user)
    trades = client.get(reverse("portal:trades")).text
    assert ("Cancelled" in trades, "data-seconds-left" in trades) == (True, False)
    assert "rule 4.7" in client.post(form, {"reference": wrong.reference, "text": "Again."}).text


def test_a_consultation_is_answered_and_a_rejection_changes_nothing(ana, ben, wrong, desk):
    question = filing.consult(ana.actor, "How was the price set?")
    claim = filing.claim_trade(ben.actor, wrong.reference, "Meant 30.")
    assert refusal_of(decisions.uphold, None, question, "Yes.") == "wrong_remedy"
    assert refusal_of(decisions.uphold, None, claim, "Yes.", [Trade.objects.get(price=30)]) == "not_affected"
    desk.post(page_of(question, "reply"), {"answer": "By the resting order."})
    desk.post(page_of(claim, "reject"), {"answer": "It was valid."})
    assert "answered: By the resting order." in told(ana)
    assert f"{wrong} in {MONTH} has been rejected" in told(ana)
    assert "rejected: It was valid." in told(ben)
    assert len(standing()) == 2


def test_an_upheld_claim_about_an_order_withdraws_it(ana, client, continuous):
    ana.place("S 10@30", ref="doubtful")
    client.force_login(ana.user)
    client.post(reverse("portal:claim_order"), {"ref": "doubtful", "text": "No warning was shown."})
    decisions.uphold(None, Claim.objects.get(), "Agreed.")
    assert order_states() == [("withdrawn", 10)]


def test_a_modification_can_be_claimed_against_for_five_minutes_of_its_own(ana, ben, continuous, set_clock):
    modified, late, traded = ana.place("S 10@32"), ana.place("S 10@33"), ana.place("S 10@30")
    set_clock("2026-11-03 11:00")
    for order in (modified, late):
        assert ana.api.patch(f"/api/v1/orders/{order.pk}/", {"price": "31"}).status_code == 200
    ben.place("B 4@30")
    set_clock("2026-11-03 11:05")
    assert filing.claim_order(ana.actor, modified.pk, "No warning.").event_at == market_time("2026-11-03 11:00")
    assert refusal_of(filing.claim_order, ana.actor, traded.pk, "x") == "claim_too_late"
    set_clock("2026-11-03 11:05:01")
    assert refusal_of(filing.claim_order, ana.actor, late.pk, "x") == "claim_too_late"


def test_staff_cancel_a_trade_on_their_own_finding(ben, wrong, desk):
    desk.post(reverse("admin:trading_trade_cancel", args=[wrong.pk]), {"reason": "far from the market"})
    assert standing() == [(10, 30)]
    assert "far from the market" in told(ben)
    assert refusal_of(filing.claim_trade, ben.actor, wrong.reference, "x") == "already_cancelled"


def test_an_auction_takes_claims_from_its_result_for_five_minutes(ana, set_clock):
    set_clock("2026-11-03 09:29")
    ana.place("S 1@30")
    assert refusal_of(filing.claim_auction, ana.actor, MONTH, "x") == "no_auction_result"
    set_clock("2026-11-03 09:35:01")
    assert refusal_of(filing.claim_auction, ana.actor, MONTH, "x") == "claim_too_late"


def test_an_annulled_auction_has_no_price_and_the_continuous_market_waits(ana, ben, auction_claim, desk):
    second = filing.claim_trade(ben.actor, Trade.objects.get().reference, "Mine too.")
    assert told(ana).count("claim has been made against the auction") == 1
    assert published("auction") == [30]
    desk.post(page_of(auction_claim, "annul"), {"answer": "Agreed.", "delay": 10})
    assert (published("auction"), standing(), summary(ben).net_position) == ([30, None], [], 0)
    assert order_states() == [("open", 20), ("filled", 0)]
    assert summary(ana).next_step_at == market_time("2026-11-03 09:45")
    second.refresh_from_db()
    assert (second.kind, second.status, second.remedy) == ("auction", "upheld", "annulled")
    assert refusal_of(filing.claim_auction, ana.actor, MONTH, "x") == "already_decided"
    assert audit()[0] == 0


def test_a_repeated_auction_gives_a_new_price(ana, ben, cruz, auction_claim, desk, set_clock):
    assert published("auction") == [30]
    set_clock("2026-11-03 09:40")
    desk.post(page_of(auction_claim, "repeat"), {"answer": "Agreed.", "call": 10, "delay": 0})
    assert order_states() == [("open", 30), ("open", 10)]
    assert "before the matching at 09:50:00" in told(ana)
    cruz.place("B 40@31")
    set_clock("2026-11-03 09:54:59")
    assert (published("auction"), standing(), summary(ana).phase) == ([30, 31], [(30, 31)], "MAT")
    set_clock("2026-11-03 09:55")
    jobs.run_all()
    assert (summary(ana).phase, summary(ben).net_position, summary(cruz).net_position) == ("CON", 0, 30)
    assert audit()[0] == 0


def test_a_repeated_auction_gives_no_order_back_to_an_agent_that_has_stopped(ana, ben, auction_claim, set_clock):
    set_clock("2026-11-03 09:40")
    kill_switch.pull(actor_for(make_agent_user(ben.agent, "risk_officer"), ben.agent))
    decisions.repeat_auction(None, auction_claim, "Agreed.", 10 * MINUTE)
    assert (ana.agent.orders.get().status, ben.agent.orders.get().status) == ("open", "withdrawn")
    assert audit()[0] == 0


def test_a_remedy_that_cannot_be_carried_out_changes_nothing(auction_claim, set_clock):
    set_clock("2026-11-03 17:50")
    assert refusal_of(decisions.annul_auction, None, auction_claim, "Yes.", MINUTE) == "nothing_to_delay"
    assert refusal_of(decisions.repeat_auction, None, auction_claim, "Yes.", 5 * MINUTE) == "past_the_close"
    set_clock("2026-11-04 09:33")
    assert refusal_of(decisions.repeat_auction, None, auction_claim, "Yes.", MINUTE) == "no_auction_to_repeat"
    assert (standing(), Claim.objects.get().status) == ([(10, 30)], "open")
    decisions.annul_auction(None, auction_claim, "Yes.")
    assert (standing(), audit()[0]) == ([], 0)
