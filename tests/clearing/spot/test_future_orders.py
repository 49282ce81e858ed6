from datetime import date

import pytest
from django.urls import reverse

from agents.models import Message
from products.switching.objections import objections_to_stopping
from tests.factories import market_time
from trading.future_orders import holding
from trading.future_orders.entering import refuse_missed
from trading.future_orders.models import FutureOrder
from trading.models import Order, Trade
from trading.sessions import run_due_steps

URL = "/api/v1/future-orders/"
PRODUCT, DAY = "TVB DA Th261105", date(2026, 11, 4)
BODY = {"ref": "f1", "product": PRODUCT, "day": "2026-11-04", "side": "buy", "quantity": 10, "price": "30"}


def hold(trader, text):
    return holding.hold(trader.actor, trader.request(text, PRODUCT), DAY)[0]


def test_held_orders_take_part_in_their_auction_even_if_the_worker_is_late(ana, ben, set_clock):
    held = hold(ana, "B 100@30")
    hold(ben, "S 100@30")
    assert (Order.objects.count(), ana.usage.free) == (0, 3000)
    set_clock("2026-11-04 11:00")
    run_due_steps()
    held.refresh_from_db()
    trade = Trade.objects.get()
    assert (trade.origin, trade.buy_order_id, held.status) == ("auction", held.order_id, "entered")
    assert trade.buy_order.entered_at == market_time("2026-11-04 08:30")


def test_they_are_validated_in_order_of_posting_and_the_agent_is_told(ana, set_clock):
    for text in ("B 60@30", "B 60@31", "S 10@29", "B 40@30"):
        hold(ana, text)
    set_clock("2026-11-04 08:30")
    run_due_steps()
    reasons = FutureOrder.objects.order_by("pk").values_list("reason", flat=True)
    assert list(reasons) == ["", "insufficient_guarantee", "self_match", ""]
    assert sum("was refused" in message.text for message in Message.objects.filter(agent=ana.agent)) == 2


def test_the_api_holds_once_and_cancels(ana, set_clock):
    first, again = ana.api.post(URL, BODY, format="json"), ana.api.post(URL, BODY, format="json")
    assert (first.status_code, again.status_code, again.json()["id"]) == (201, 200, first.json()["id"])
    assert ana.api.post(URL, BODY | {"quantity": 11}, format="json").json()["code"] == "ref_in_use"
    assert ana.api.delete(f"{URL}{first.json()['id']}/").json()["status"] == "cancelled"
    set_clock("2026-11-04 08:30")
    run_due_steps()
    assert not Order.objects.exists()


def test_an_order_that_has_entered_is_no_longer_cancelled_here(ana, set_clock):
    held = hold(ana, "B 10@30")
    set_clock("2026-11-04 08:30")
    run_due_steps()
    assert ana.api.delete(f"{URL}{held.pk}/").json()["code"] == "not_held"


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"product": "GMES 2702"}, "no_future_auctions"),
        ({"product": "TVB DA We261104", "day": "2026-11-03"}, "no_such_auction"),
        ({"product": "TVB DA Th261112", "day": "2026-11-11"}, "no_such_auction"),
        ({"day": "2026-11-06"}, "no_such_auction"),
        ({"price": "30.0001"}, "price_off_tick"),
        ({"portfolio": "none"}, "unknown_portfolio"),
    ],
)
def test_what_can_never_enter_is_refused_at_once(ana, change, code):
    assert ana.api.post(URL, BODY | change, format="json").json()["code"] == code


def test_the_portal_holds_an_order_for_later_today(ana, client, set_clock):
    set_clock("2026-11-04 07:00")
    client.force_login(ana.user)
    form = BODY | {"auction": f"{DAY} {PRODUCT}", "validity": "auction"}
    assert client.post(reverse("portal:future_orders"), form).status_code == 302
    set_clock("2026-11-04 08:30")
    run_due_steps()
    assert Order.objects.values_list("ref", "validity").get() == ("f1", "auction")


def test_an_order_whose_auction_was_never_held_is_refused(ana, set_clock):
    hold(ana, "B 10@30")
    set_clock("2026-11-05 00:10")
    refuse_missed()
    assert FutureOrder.objects.get().reason == "no_such_auction"


def test_a_held_order_keeps_the_segment_running(ana):
    hold(ana, "B 10@30")
    assert "Orders held for future auctions: 1." in objections_to_stopping("spot")
