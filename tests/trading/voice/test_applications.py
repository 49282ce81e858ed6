from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import pytest

from agents.models import SegmentAdmission
from common.errors import Refused
from products.instruments.models import Instrument
from tests.trading.voice.conftest import ILLIQUID, LIQUID, set_thresholds
from trading import interruptions
from trading.credit.limits import set_limit
from trading.models import Trade
from trading.voice import applications
from trading.voice.decisions import AlreadyDone
from trading.voice.models import ClientOrder, Decision


@contextmanager
def refused(code):
    """It names its clause and changes nothing."""

    def state():
        return list(ClientOrder.objects.order_by("pk").values()), Trade.objects.count(), Decision.objects.count()

    before = state()
    with pytest.raises(Refused, match=r"\(sections? \d") as refusal:
        yield
    assert (refusal.value.code, state()) == (code, before)


def deals():
    return list(Trade.objects.order_by("pk").values_list("buyer", "seller", "quantity"))


def test_an_illiquid_deal_of_any_size_is_booked_and_the_rest_stays(desk, ana, ben):
    buy, sell = desk.take(ana, "B 5@51", own_account=True), desk.take(ben, "S 2@50")
    decision = desk.match([buy, sell], 2, "50.50")
    trade = Trade.objects.get()
    # January 2027 has 21 weekdays of 12 peak hours.
    assert (trade.origin, trade.price, trade.volume_mwh) == ("voice", Decimal("50.50"), 2 * 21 * 12)
    assert (trade.application.ground, trade.application.on_own_account) == ("illiquid", True)
    assert list(ClientOrder.objects.order_by("pk").values_list("status", "left")) == [("working", 3), ("filled", 0)]
    assert (decision.user, decision.kind, decision.reason) == (desk.user, "match", "Best conditions for the client")
    assert "Bought 2 at 50.50 from Example Ben" in buy.events.last().text


def test_a_liquid_deal_must_be_above_lis(desk, ana, ben):
    orders = [desk.take(ana, "B 20@50", LIQUID), desk.take(ben, "S 20@50", LIQUID)]
    with refused("application_not_allowed"):
        desk.match(orders, 10, "50")
    desk.match(orders, 11, "50")
    assert Trade.objects.get().application.ground == "large"


def test_a_liquid_instrument_without_a_threshold_takes_no_application(desk, ana, ben):
    set_thresholds(liquid=True)
    orders = [desk.take(ana, "B 900@50", LIQUID), desk.take(ben, "S 900@50", LIQUID)]
    with refused("application_not_allowed"):
        desk.match(orders, 900, "50")


def test_small_orders_cannot_be_grouped_past_the_threshold(desk, ana, ben, cruz):
    orders = [desk.take(ana, "B 17@50", LIQUID), desk.take(ben, "S 11@50", LIQUID), desk.take(cruz, "S 6@50", LIQUID)]
    with refused("application_not_allowed"):
        desk.match(orders, 17, "50")


def test_a_group_serves_the_earliest_order_first(desk, ana, ben, cruz):
    orders = [desk.take(cruz, "S 4@49"), desk.take(ben, "S 9@50"), desk.take(ana, "B 10@50")]
    with refused("order_not_needed"):
        desk.match(orders, 4, "50")
    assert desk.match(orders[::-1], 10, "50").kind == "group"
    assert deals() == [(ana.agent.pk, cruz.agent.pk, 4), (ana.agent.pk, ben.agent.pk, 6)]
    assert not any("Ben" in event.text for event in orders[0].events.all())


@pytest.mark.parametrize(
    "quantity, price, code",
    [
        (5, "51.01", "beyond_instructions"),
        (5, "49.99", "beyond_instructions"),
        (6, "50", "beyond_instructions"),
        (4, "50", "beyond_instructions"),
        (5, "50.005", "price_off_tick"),
        (0, "50", "order_not_needed"),
    ],
)
def test_never_beyond_a_clients_instructions(desk, ana, ben, quantity, price, code):
    orders = [desk.take(ana, "B 8@51"), desk.take(ben, "S 5@50", all_or_none=True)]
    with refused(code):
        desk.match(orders, quantity, price)


def test_orders_that_do_not_belong_together(desk, ana, ben):
    buy = desk.take(ana, "B 5@50")
    for other, code in [
        (desk.take(ben, "B 5@50"), "one_sided"),
        (desk.take(ben, "S 5@50", LIQUID), "different_contracts"),
        (desk.take(ana, "S 5@50"), "self_match"),
        (desk.take(ben, "S 5@50", to_book=True), "order_not_working"),
    ]:
        with refused(code):
            desk.match([buy, other], 5, "50")


def test_credit_counts_each_deal_of_a_group(desk, ana, ben):
    set_limit(ben.actor, ana.agent.eic, 5 * 252)
    orders = [desk.take(ana, "B 6@50"), desk.take(ben, "S 3@50"), desk.take(ben, "S 3@50")]
    with refused("no_credit"):
        desk.match(orders, 6, "50")
    desk.match(orders, 5, "50")
    assert [quantity for *_, quantity in deals()] == [3, 2]


def test_hours_and_expiry(desk, ana, ben, set_clock):
    orders = [desk.take(ana, "B 5@50", good_till=date(2026, 11, 4)), desk.take(ben, "S 5@50")]
    set_clock("2026-11-03 18:30")
    with refused("wrong_phase"):
        desk.match(orders, 5, "50")
    set_clock("2026-11-04 09:00")
    with refused("order_not_working"):
        desk.match(orders, 5, "50")
    desk.match([orders[0], desk.take(ben, "S 5@50")], 5, "50")
    assert Trade.objects.get().day == date(2026, 11, 4)


def test_standing_interruption_and_suspension_are_checked_at_the_deal(desk, ana, ben):
    orders = [desk.take(ana, "B 5@50"), desk.take(ben, "S 5@50")]
    SegmentAdmission.objects.filter(agent=ben.agent).update(withdrawn_on=date(2026, 11, 3))
    with refused("not_admitted"):
        desk.match(orders, 5, "50")
    interruptions.interrupt(desk.user, [ILLIQUID], "A fault")
    with refused("wrong_phase"):
        desk.match(orders, 5, "50")
    Instrument.objects.update(status=Instrument.Status.SUSPENDED)
    with refused("instrument_suspended"):
        desk.match(orders, 5, "50")


def test_the_price_band_and_volume_filter_hold_by_voice(desk, ana):
    set_thresholds(liquid=True, max_price=Decimal(60), min_quantity=2, max_quantity=50)
    for text, code in [("B 5@60.01", "price_too_high"), *((f"B {n}@50", "quantity_out_of_range") for n in (1, 51))]:
        with refused(code):
            desk.take(ana, text, LIQUID)


def test_the_same_request_makes_one_trade(desk, ana, ben):
    orders, request = [desk.take(ana, "B 9@50"), desk.take(ben, "S 9@50")], desk.why()
    applications.match(request, orders, 2, Decimal(50))
    with pytest.raises(AlreadyDone):
        applications.match(request, orders, 2, Decimal(50))
    assert len(deals()) == 1
