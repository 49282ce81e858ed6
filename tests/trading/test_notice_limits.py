"""Rule 4.3.5.1: PD − 5 < P < PD + 5, within the agent's own limits."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.errors import Refused
from common.models import AuditEntry
from tests.factories import api_client_for, make_agent_user
from trading import daily_prices, order_entry
from trading.models import Order, Trade
from trading.order_requests import Modification
from trading.own_limits import set_own_limits
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.usefixtures("continuous")
MONTH = "GMES 2702"


def refusal(trader, text, product=MONTH, **terms):
    with pytest.raises(Refused) as caught:
        trader.place(text, product, **terms)
    return caught.value


def trade(buyer, seller, text, product=MONTH):
    seller.place(f"S {text}", product, confirm=True)
    buyer.place(f"B {text}", product, confirm=True)


def test_the_range_is_strictly_within_five_euros_of_the_last_trade(ana, ben):
    trade(ana, ben, "10@20")
    trade(ana, ben, "10@30")
    low, high = refusal(ana, "B 10@25"), refusal(ben, "S 10@35")
    assert low.code == high.code == "notice_limit"
    assert "limit of 25 €/MWh" in low.detail
    assert "limit of 35 €/MWh" in high.detail
    assert "confirm" in high.detail
    assert not Order.objects.filter(status="open").exists()
    assert ana.place("B 10@25.01").status == ben.place("S 10@34.99").status == "open"


def test_a_refused_order_goes_in_when_it_is_sent_again_confirmed(ana, ben):
    trade(ana, ben, "10@30")
    order = {"ref": "far", "product": MONTH, "side": "sell", "quantity": 10, "price": "40"}
    answer = ben.api.post("/api/v1/orders/", order, format="json")
    assert (answer.status_code, answer.json()["code"]) == (400, "notice_limit")
    assert ben.api.post("/api/v1/orders/", order | {"confirm": True}, format="json").status_code == 201


def test_before_a_trade_the_previous_sessions_last_price_holds_and_no_older_one(ana, ben, set_clock):
    set_clock("2026-11-06 10:00")
    trade(ana, ben, "100@30")
    # Under 100 MWh/d, so the last price (7.5, iii) is the mean of the last 100: (80 × 30 + 20 × 40) / 100.
    trade(ana, ben, "20@40")
    set_clock("2026-11-09 09:00")
    assert refusal(ana, "B 10@27").code == "notice_limit"
    assert ana.place("B 10@27.01").status == "open"
    set_clock("2026-11-10 10:00")
    assert ana.place("B 10@1").status == "open"


def test_a_corrected_last_price_moves_the_range(ana, ben, set_clock, django_capture_on_commit_callbacks):
    trade(ana, ben, "100@30")
    trade(ana, ben, "100@60")
    set_clock("2026-11-04 10:00")
    assert refusal(ana, "B 10@30").code == "notice_limit"
    cancel_trades(None, [Trade.objects.get(price=60)], "evident error")
    with django_capture_on_commit_callbacks(execute=True):
        daily_prices.publish_due()
    assert ana.place("B 10@30").status == "open"


def test_a_spread_has_no_floor_of_zero(ana, ben):
    trade(ana, ben, "10@1", "PVB TTF 2702")
    assert ana.place("B 10@-3.99", "PVB TTF 2702").status == "open"
    assert refusal(ana, "B 10@-4", "PVB TTF 2702").code == "notice_limit"


def test_nobody_is_asked_to_confirm_what_would_be_refused_anyway(ana, ben):
    trade(ana, ben, "10@30")
    ana.place("S 10@31")
    assert refusal(ana, "B 10@40").code == "self_match"
    assert refusal(ben, "B 30000@40").code == "quantity_out_of_range"


def test_a_modification_is_checked_as_a_new_order(ana, ben):
    trade(ana, ben, "10@30")
    order = ana.place("B 10@20", confirm=True)
    with pytest.raises(Refused, match="notice limit of 25"):
        order_entry.modify(ana.actor, order.pk, Modification(quantity=20))
    assert Order.objects.get(pk=order.pk).quantity == 10
    order_entry.modify(ana.actor, order.pk, Modification(quantity=20, confirm=True))
    assert Order.objects.get(pk=order.pk).quantity == 20


def test_own_limits_hold_from_the_next_day_for_that_agent_and_type(ana, ben, set_clock):
    set_own_limits(ana.actor, "", max_quantity=100)
    set_own_limits(ana.actor, "pvb-month", Decimal(28), Decimal(32))
    assert ana.place("B 200@28").status == "open"
    set_clock("2026-11-04 10:00")
    both = refusal(ana, "B 110@28").detail
    assert "lowest price, 28 €/MWh" in both
    assert "maximum, 100" in both
    assert "highest price, 32" in refusal(ana, "S 10@32").detail
    assert refusal(ana, "B 110", type="market").code == "notice_limit"
    assert ana.place("B 100@28.01").status == ana.place("B 10@20", "GYES 28").status == "open"
    assert ben.place("B 200@28").status == "open"
    set_own_limits(ana.actor, "pvb-month")
    assert refusal(ana, "B 10@28").code == "notice_limit"
    set_clock("2026-11-05 10:00")
    assert ana.place("B 10@28").status == "open"


def test_the_check_adds_no_query(ana):
    def queries(**terms):
        with CaptureQueriesContext(connection) as captured:
            order_entry.place(ana.actor, ana.request("B 10@30", **terms))
        return len(captured)

    queries()
    queries()
    assert queries() == queries(confirm=True)


def test_own_limits_by_api(ana, ben, set_clock):
    own = {"product_type": "pvb-month", "max_price": "33", "max_quantity": 500}
    assert ana.api.post("/api/v1/limits/own/", own, format="json").json()["effective_from"] == "2026-11-04"
    for bad in {"product_type": "coal"}, {"min_price": "33"}, {"max_price": "1.0001"}, {"max_quantity": 0}, {"x": 1}:
        assert ana.api.post("/api/v1/limits/own/", own | bad, format="json").status_code == 400
    reader = api_client_for(make_agent_user(ana.agent, "read_only"), ana.agent)
    assert reader.post("/api/v1/limits/own/", own, format="json").status_code == 403
    assert len(reader.get("/api/v1/limits/own/").json()["results"]) == 1
    assert ben.api.get("/api/v1/limits/own/").json()["results"] == []
    assert AuditEntry.objects.get(action="notice_limit.set").user == ana.user
    set_clock("2026-11-04 10:00")
    trade(ana, ben, "10@30")
    [month] = [row for row in ana.api.get("/api/v1/limits/").json()["results"] if row["product"] == MONTH]
    names = ["defined_price", "notice_min_price", "notice_max_price", "notice_max_quantity"]
    assert [month[name] for name in names] == ["30.00", "25.00", "33.00", 500]


def test_own_limits_on_the_portal(ana, client):
    client.force_login(ana.user)
    form = {"form": "own", "own-product_type": "pvb-month", "own-min_price": "28.5", "own-max_price": "20"}
    assert "must be above the lowest" in client.post("/portal/limits/", form).text
    page = client.post("/portal/limits/", form | {"own-max_price": "40"}, follow=True).text
    assert "28.500" in page
    assert "4 Nov 2026" in page
