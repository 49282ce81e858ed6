from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from agents.models import Message
from common.errors import BadInput, Refused
from common.roles import StaffRole
from tests.factories import make_staff
from tests.products.switching.conftest import member
from tests.switches import run_segments
from tests.trading.test_otc import register, run_jobs
from trading.variation import reference
from trading.variation.changes import set_variation_limit

MONTH = "FGE M Jan-27"
TODAY = date(2026, 11, 3)


@pytest.fixture
def pair(db, set_clock, monkeypatch):
    """January last traded at 30 yesterday, and an order to buy at 20 is carried."""
    monkeypatch.setattr(reference, "_sources", [])
    run_segments("omip")
    ana, ben = member("Ana"), member("Ben")
    set_clock("2026-11-02 10:00")
    ana.place("B 120@30", MONTH)
    ben.place("S 120@30", MONTH)
    ana.carried = ana.place("B 120@20", MONTH, validity="carry")
    set_clock("2026-11-02 18:00")
    run_jobs()
    return ana, ben


def limit(value, unit="percent", product="", day=TODAY, segment="omip"):
    set_variation_limit(None, segment, product, value and Decimal(value), unit, day, "Notice 1/2026")


def answer(trader, text, product=MONTH):
    try:
        return trader.place(text, product, confirm=True).status
    except Refused as refusal:
        return refusal.code


def test_orders_must_lie_within_the_range(pair, set_clock):
    ana, ben = pair
    limit("10")
    set_clock("2026-11-03 10:00")
    answers = [answer(ana, text) for text in ("B 120@26.975", "B 120@27", "S 120@33", "S 120@33.025")]
    assert answers == ["price_too_low", "open", "open", "price_too_high"]
    assert register(ana, ana, ben, product=MONTH, price="33.001").json()["code"] == "price_too_high"
    shown = next(each for each in ana.api.get("/api/v1/limits/").json()["results"] if each["product"] == MONTH)
    assert (Decimal(shown["min_price"]), Decimal(shown["max_price"])) == (27, 33)


def test_a_carried_order_outside_the_range_is_withdrawn(pair, set_clock):
    limit("10")
    set_clock("2026-11-03 10:00")
    run_jobs()
    pair[0].carried.refresh_from_db()
    assert (pair[0].carried.status, pair[0].carried.reason) == ("withdrawn", "price_too_low")


def test_the_settlement_price_comes_before_the_last_price(pair, set_clock):
    reference.reference_source(lambda listing, day: Decimal(40) if listing.code == MONTH else None)
    limit("2", "amount")
    set_clock("2026-11-03 10:00")
    assert [answer(pair[0], text) for text in ("B 120@30", "B 120@38")] == ["price_too_low", "open"]
    assert answer(pair[0], "B 120@5", "FGE M Feb-27") == "open"


def test_a_limit_changed_within_the_day_acts_at_once(pair, set_clock, client):
    ana, _ben = pair
    set_clock("2026-11-03 10:00")
    outside, inside = ana.place("B 120@28", MONTH), ana.place("B 120@29", MONTH)
    client.force_login(make_staff(StaffRole.OPERATIONS))
    form = {"product": "omip/fge-month", "value": "1", "unit": "amount", "effective_from": TODAY, "reason": "Storm"}
    assert "31.000" in client.post(reverse("admin:trading_variationlimit_issue"), form, follow=True).text
    for order in outside, inside:
        order.refresh_from_db()
    assert (outside.status, inside.status) == ("withdrawn", "open")
    assert any("within ±1 €/MWh" in str(message.text) for message in Message.objects.filter(agent=None))
    limit(None)
    assert answer(ana, "B 120@5") == "open"


def test_a_limit_adds_no_query_to_an_order(pair, set_clock):
    def queries():
        pair[0].place("B 120@29", MONTH)
        with CaptureQueriesContext(connection) as captured:
            pair[0].place("B 120@29", MONTH)
        return len(captured)

    set_clock("2026-11-03 10:00")
    without = queries()
    limit("10")
    assert queries() == without


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"value": "0"}, "above zero"),
        ({"day": date(2026, 11, 1)}, "in the past"),
        ({"segment": "futures"}, "do not apply"),
        ({"product": "pvb-month"}, "do not apply"),
    ],
)
def test_a_wrong_limit_is_refused(pair, terms, words):
    with pytest.raises(BadInput, match=words):
        limit(**{"value": "10"} | terms)
