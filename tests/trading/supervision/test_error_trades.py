from decimal import Decimal

import pytest
from django.urls import reverse

from common import outbox
from common.errors import BadFields, Refused
from common.models import Alert
from tests.trading.supervision.conftest import POWER, by_voice, faults, in_book, participant, stands, told
from trading.claims import filing
from trading.error_trades import quotes, reviews, unsettled
from trading.error_trades.band import band_around
from trading.error_trades.models import PriceReview
from trading.models import Order

# Their means are 50.00 and 51.00.
QUOTES = [("49.90", "51.20"), ("50.00", "50.90"), ("50.10", "50.90")]
URL = "/api/v1/error-trades/"


def reported(trader, trade):
    return reviews.report_error(trader.user, trader.agent.pk, trade.reference, "A slip of the finger.")


def quoted(supervisor, review, outsiders, prices=QUOTES):
    quotes.ask_for_quotes(supervisor, review, [each.agent for each in outsiders])
    for quote, (bid, ask) in zip(review.quotes.order_by("pk"), prices, strict=False):
        quotes.give_quote(supervisor, quote, Decimal(bid), Decimal(ask))
    return review


def refusal(operation, *arguments):
    with pytest.raises(Refused) as caught:
        operation(*arguments)
    return caught.value.code


@pytest.mark.parametrize(
    ("prices", "low", "high"),
    [
        (QUOTES, "49.70", "51.30"),
        ([("-11", "-10")], "-11.30", "-9.70"),
        # The means are 50 1/3 and 51, so the edges are 50.1333... and 51.2.
        ([("50", "51"), ("50", "51"), ("51", "51")], "50.134", "51.2"),
    ],
)
def test_the_band(prices, low, high):
    assert band_around([(Decimal(bid), Decimal(ask)) for bid, ask in prices]) == (Decimal(low), Decimal(high))


@pytest.mark.parametrize(("price", "kept"), [("49.69", False), ("49.70", True), ("51.30", True), ("51.31", False)])
def test_the_edges_are_inside(ana, ben, outsiders, supervisor, mails, price, kept):
    trade = by_voice(ana, ben, price)
    reviews.decide_by_quotes(supervisor, quoted(supervisor, reported(ana, trade), outsiders))
    assert stands(trade) == kept
    assert sum("band from 49.70 to 51.30" in mail.get_content() for mail in mails()) == 2
    assert not Alert.objects.filter(key__startswith="error-trade", settled_at=None).exists()


def test_consent_cancels_and_withdraws_only_the_reporters_order(ana, ben):
    kept = in_book(ana, ben, "60")
    answer = ana.api.post(URL, {"trade": kept.reference, "text": "Meant 50."}, format="json").json()
    assert (answer["status"], answer["deadline"]) == ("open", "2026-11-03T11:00:00+01:00")
    assert "under review" in told(ben)
    url = f"{URL}{answer['id']}/answer/"
    assert ana.api.post(url, {"consents": True}, format="json").json()["code"] == "not_the_counterparty"
    assert ben.api.post(url, {"consents": False}, format="json").json()["status"] == "open"
    assert ben.api.post(url, {"consents": True}, format="json").json()["basis"] == "consent"
    assert not stands(kept)
    assert Order.objects.get(pk=kept.sell_order_id).status == "open"

    second = in_book(ana, ben, "55")
    reviews.answer(ana.user, ana.agent.pk, reported(ben, second), True)
    assert Order.objects.get(pk=second.sell_order_id).status == "withdrawn"
    assert faults() == []


def test_a_party_reports_once_within_thirty_minutes(ana, ben, outsiders, set_clock):
    first, second = by_voice(ana, ben, "60"), by_voice(ana, ben, "60")
    set_clock("2026-11-03 10:30:00")
    assert refusal(reported, outsiders[0], first) == "unknown_trade"
    reported(ana, first)
    assert refusal(reported, ben, first) == "already_reported"
    set_clock("2026-11-03 10:30:01")
    assert refusal(reported, ana, second) == "notice_too_late"


def test_outsiders_learn_nothing_of_the_trade(ana, ben, outsiders, supervisor, client):
    review = reported(ana, trade := by_voice(ana, ben, "61.23"))
    agents = [each.agent for each in outsiders]
    assert refusal(quotes.ask_for_quotes, supervisor, review, [ben.agent, *agents[:2]]) == "not_an_outsider"
    assert refusal(quotes.ask_for_quotes, supervisor, review, agents[:2]) == "three_are_asked"
    quotes.ask_for_quotes(supervisor, review, agents)
    cruz = outsiders[0]
    client.force_login(cruz.user)
    page = client.get(reverse("portal:error_trades")).text
    seen = told(cruz) + page + cruz.api.get("/api/v1/outside-quotes/").content.decode()
    assert POWER in page
    assert [word for word in (ana.agent.name, ben.agent.name, "61.23", trade.reference) if word in seen] == []
    url = reverse("portal:give_outside_quote", args=[review.quotes.get(agent=cruz.agent).pk])
    assert "cannot be above" in client.post(url, {"bid": "52", "ask": "51"}).text
    client.post(url, {"bid": "50", "ask": "51"})
    assert quotes.given_quotes(review) == [(50, 51)]


def test_the_first_three_answers_count(ana, ben, outsiders, supervisor):
    review = quoted(supervisor, reported(ana, by_voice(ana, ben, "60")), outsiders, QUOTES[:2])
    assert refusal(reviews.decide_by_quotes, supervisor, review) == "quotes_missing"
    fay = participant("Fay")
    quotes.ask_for_quotes(supervisor, review, [fay.agent])
    url = f"/api/v1/outside-quotes/{review.quotes.get(agent=fay.agent).pk}/answer/"
    assert fay.api.post(url, {"bid": "50.0001", "ask": "51"}, format="json").status_code == 400
    assert fay.api.post(url, {"bid": "50", "ask": "51"}, format="json").status_code == 200
    late, prices = review.quotes.get(answered_at=None), (Decimal(1), Decimal(99))
    assert refusal(quotes.give_quote, supervisor, late, *prices) == "quotes_obtained"
    assert refusal(reviews.decide_by_curve, supervisor, review, *prices, "Model") == "quotes_obtained"


def test_the_curve_serves_when_quotes_fail(ana, ben, outsiders, supervisor):
    review = reported(ana, trade := by_voice(ana, ben, "51.31"))
    curve = (supervisor, review, Decimal(50), Decimal(51), "Forward curve of 10:00")
    assert refusal(reviews.decide_by_curve, *curve) == "quotes_not_asked"
    quoted(supervisor, review, outsiders, QUOTES[:1])
    reviews.decide_by_curve(*curve)
    assert (stands(trade), review.basis, review.band_high) == (False, "curve", Decimal("51.30"))
    assert refusal(reviews.decide_by_curve, *curve) == "already_decided"


def test_the_deadline_warns_and_then_needs_a_reason(ana, ben, outsiders, supervisor, set_clock):
    review = quoted(supervisor, reported(ana, trade := by_voice(ana, ben, "60")), outsiders)
    for moment, kinds in [("10:44:59", set()), ("10:45", {"near"}), ("11:00:01", {"near", "overdue"})]:
        set_clock(f"2026-11-03 {moment}")
        reviews.warn_of_deadlines()
        keys = Alert.objects.filter(key__startswith="error-trade").values_list("key", flat=True)
        assert {key.rpartition(":")[2] for key in keys} == {"reported", *kinds}
    with pytest.raises(BadFields, match="60 minutes"):
        reviews.decide_by_quotes(supervisor, review)
    assert stands(trade)
    reviews.decide_by_quotes(supervisor, review, "The telephones were down.")
    assert "The telephones were down." in told(ben)


def test_from_the_portal_to_the_decision(ana, ben, outsiders, supervisor, client):
    trade = by_voice(ana, ben, "60")
    client.force_login(ana.user)
    form = client.get(reverse("portal:claim_trade", args=[trade.reference])).url
    assert "11:00:00" in client.post(form, {"text": "Meant 50."}, follow=True).text
    review = PriceReview.objects.get()
    client.force_login(ben.user)
    page = client.post(reverse("portal:answer_error_trade", args=[review.pk]), {"consents": "no"}, follow=True).text
    assert "Refused" in page
    assert "Meant 50." not in page

    def send(page, **fields):
        return client.post(reverse(f"admin:trading_pricereview_{page}", args=[review.pk]), fields, follow=True).text

    client.force_login(supervisor)
    assert "11:00:00 (60 min left)" in send("ask", agents=[each.agent.pk for each in outsiders])
    for quote, (bid, ask) in zip(review.quotes.all(), QUOTES, strict=True):
        send("note_quote", quote=quote.pk, bid=bid, ask=ask)
    assert "49.70 … 51.30" in send("decide")
    assert not stands(trade)


def test_claims_and_the_desk_offer_no_way_round(ana, ben, desk, client):
    trade = in_book(ana, ben, "60")
    assert refusal(filing.claim_trade, ana.actor, trade.reference, "No.") == "supervised_segment"
    assert refusal(filing.claim_order, ana.actor, trade.buy_order_id, "No.") == "supervised_segment"
    client.force_login(desk)
    url = reverse("admin:trading_trade_cancel", args=[trade.pk])
    assert url not in client.get(reverse("admin:trading_trade_change", args=[trade.pk])).text
    assert "section 9" in client.post(url, {"reason": "Asked nicely."}).text
    assert stands(trade)


def test_a_trade_that_cannot_be_settled(ana, ben, outsiders, supervisor, client, set_clock, settings, tmp_path):
    settings.OUTBOX_DIR = tmp_path
    review = reported(ana, trade := in_book(ana, ben, "61.23"))
    set_clock("2026-11-05 12:00")
    client.force_login(supervisor)
    url, fields = reverse("admin:trading_unsettledtrade_cancel"), {"trade": trade.reference, "reason": "No agreement."}
    assert "another trade" in client.post(url, fields | {"buyer": ben.agent.pk}).text
    client.post(url, fields | {"buyer": ana.agent.pk})
    review.refresh_from_db()
    assert (stands(trade), review.basis) == (False, "unsettled")
    assert "No agreement." in told(ben)
    assert told(outsiders[0]).endswith("cannot be settled, and is cancelled (section 5.1.1.2.3).")
    outbox.deliver_due()
    [letter] = (tmp_path / "supervisor").glob("cancellation-*")
    assert f"Buyer: {ana.agent.name}" in letter.read_text()
    assert refusal(unsettled.cancel_unsettled, supervisor, trade, "Again.") == "already_cancelled"
    assert faults() == []
