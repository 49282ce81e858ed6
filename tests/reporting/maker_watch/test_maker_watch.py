"""Trading runs from 08:00 to 18:30, so half a day ends at 13:15. November 2026 has 21 weekdays, so 11 are half."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from agents.models import Agent, Message
from common.models import Alert, AuditEntry
from products.catalogue import catalogue
from reporting.maker_watch import tasks, watch
from reporting.maker_watch.models import LikelyMaker
from tests.factories import make_staff
from tests.reporting.transparency.conftest import LIQUID, market  # noqa: F401
from trading import order_entry
from trading.engine.records import Order
from trading.market_making.agreements import record_agreement
from trading.order_requests import OrderRequest

DAYS = [4, 5, 6, 10, 11, 12, 13, 16, 17, 18, 19]


@pytest.fixture
def quote(market):  # noqa: F811
    def on(days, since="13:15"):
        """Ana quotes both ways up to the close. Ben only bids."""
        for day in days:
            market.run(f"2026-11-{day:02} 08:00")
            market.order("buy", 10, "48")
            market.set_clock(f"2026-11-{day:02} {since}")
            market.order("sell", 10, "51")
            bid = OrderRequest(product=LIQUID, side="buy", quantity=5, price=Decimal(49), ref=f"bid{day}")
            order_entry.place(market.ana, bid)

    return on


@pytest.fixture
def found(market):  # noqa: F811
    def at(moment="2026-12-01 00:10"):
        market.run(moment)
        tasks.watch_for_makers()
        return list(LikelyMaker.objects.all())

    return at


def test_half_the_hours_on_half_the_days_is_found_once_the_month_is_over(market, quote, found):  # noqa: F811
    quote(DAYS)
    assert found("2026-11-30 23:00") == []
    [maker] = found()
    assert (maker.agent_id, maker.month, maker.trading_days) == (market.ana.agent_id, date(2026, 11, 1), 21)
    assert maker.days == [{"day": f"2026-11-{day:02}", "contract": LIQUID, "percent": 50} for day in DAYS]
    assert found("2027-01-04 09:00") == [maker]
    assert "Example Ana, S.A. quoted" in Alert.objects.get(key=maker.alert_key, role="supervision").text


@pytest.mark.parametrize("short_day", [DAYS[0], DAYS[-1]])
def test_a_day_that_is_a_second_short_does_not_count(quote, found, short_day):
    for day in DAYS:
        quote([day], since="13:15:01" if day == short_day else "13:15")
    assert found() == []


def test_an_agent_with_an_agreement_is_left_out(market, quote, found):  # noqa: F811
    quote(DAYS)
    terms = {"maturities": 1, "max_spread": Decimal(2), "min_quantity": 5, "required_share": Decimal(50)}
    products = [f"cimd/{catalogue('cimd').resolve(LIQUID).product}"]
    ana = Agent.objects.get(pk=market.ana.agent_id)
    record_agreement(None, ana, products=products, valid_from=date(2026, 12, 1), **terms)
    assert found() == []


@pytest.mark.parametrize(
    ("bids", "asks", "counts"),
    [
        ({49: [5]}, {51: [10]}, True),
        ({49: [5]}, {51: [11]}, False),
        ({49: [11]}, {51: [5]}, False),
        ({49: [3, 3]}, {51: [11]}, True),
        ({48: [10], 49: [1]}, {51: [10]}, False),
        ({49: [10]}, {51: [10], 52: [90]}, True),
        ({49: [10]}, {}, False),
        ({}, {}, False),
    ],
)
def test_the_two_sides_must_be_of_comparable_size(bids, asks, counts):
    firm = [
        Order(id=0, owner=1, buy=price in bids, price=price, quantity=size, visible=size)
        for price, sizes in (bids | asks).items()
        for size in sizes
    ]
    assert watch.quotes_both_ways(firm) is counts


@pytest.mark.parametrize(("action", "status", "told"), [("ask", "asked", True), ("excuse", "excused", False)])
def test_supervision_decides_once(quote, found, client, action, status, told):
    quote(DAYS)
    [maker] = found()
    client.force_login(make_staff("supervision"))
    assert f"{LIQUID} · 50%" in client.get(Alert.objects.get(key=maker.alert_key).link).text
    url = reverse(f"admin:reporting_likelymaker_{action}", args=[maker.pk])
    assert client.post(url, {"reason": "Seen the quotes"}).status_code == 302
    assert "already been decided" in client.post(url, {"reason": "Again"}).text

    maker.refresh_from_db()
    assert (maker.status, maker.reason) == (status, "Seen the quotes")
    assert AuditEntry.objects.filter(action=f"likely_maker.{status}").count() == 1
    assert Alert.objects.get(key=maker.alert_key).settled_at
    assert any("like a market maker" in each.text for each in Message.objects.filter(agent=maker.agent)) is told
