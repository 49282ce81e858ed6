"""Each venue, from admission to an invoice."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.urls import reverse

from agents.admission import admit
from invoicing.fees import set_fee
from invoicing.monthly_run import issue_month
from mibgas_site import timetable
from tests.agents.applications.builders import complete_application
from tests.factories import market_time
from tests.invoicing.builders import lines_of
from tests.switches import run_segments
from tests.trading.conftest import Trader
from tests.trading.test_otc import decide, register, run_jobs
from trading.models import DailyPrice, Order, Trade

pytestmark = pytest.mark.django_db
JANUARY = {"omip": "FGE M Jan-27", "gme": "M-2027-01"}


def send(trader, product, side, quantity, price, **terms):
    order = {"product": product, "side": side, "quantity": quantity, "price": price, **terms}
    return trader.api.post("/api/v1/orders/", order, format="json")


def results(trader, route, **query):
    return trader.api.get(f"/api/v1/{route}/", query).json()["results"]


@pytest.mark.parametrize("venue", JANUARY)
def test_from_admission_to_an_invoice(venue, ben, client, set_clock):
    set_clock("2026-11-02 10:00")
    run_segments(venue)
    dates = {"valid_from": date(2026, 1, 1), "notified_on": date(2025, 11, 1)}
    for kind, amount in ("trading", "0.01"), ("otc", "0.005"):
        set_fee(None, kind=kind, segment=venue, amount=Decimal(amount), **dates)
    ana, product = Trader("Ana"), JANUARY[venue]
    assert send(ana, product, "buy", 120, "30.025").json()["code"] == "not_admitted"
    complete_application(ana.agent, [venue])
    admit(None, ana.agent, date(2026, 11, 3), [venue])

    set_clock("2026-11-03 10:00")
    assert send(ana, product, "buy", 120, "30.025").status_code == 201
    assert send(ben, product, "sell", 120, "30.025").json()["status"] == "filled"
    registered = register(ana, ana, ben, product=product, quantity=7, price="30.001")
    assert decide(ben, "confirm", registered).json()["venue"] == venue
    assert {each["quantity"] for each in results(ana, "trades", venue=venue)} == {7, 120}
    assert [each["venue"] for each in results(ana, "orders", venue=venue)] == [venue]
    assert {each["venue"] for each in results(ana, "books", venue=venue)} == {venue}
    assert [results(ana, route, venue="mibgas") for route in ("trades", "orders", "otc")] == [[], [], []]
    assert "Choose from: mibgas" in ana.api.get("/api/v1/trades/?venue=ttf").json()["detail"]

    set_clock("2026-11-03 18:00")
    run_jobs()
    price = DailyPrice.objects.latest_versions().get(contract__code=product, day=date(2026, 11, 3))
    assert (price.reference, price.volume_mwh, price.otc_volume_mwh) == (Decimal("30.025"), 3720, 217)
    for address in reverse("public:prices"), reverse("public:daily_report", args=["2026-11-03", "csv"]):
        shown = client.get(address, {"venue": venue}).text
        assert ("30.025" in shown, "GMES" in shown) == (True, False)

    set_clock("2026-12-02 10:00")
    issue_month(date(2026, 11, 1))
    assert lines_of(ana.agent) == [("trading", 3720, "37.20"), ("otc", 217, "1.09")]
    call_command("audit")


def test_omip_opens_with_an_auction_on_its_own_lot_and_tick(ana, ben, set_clock):
    run_segments("omip")
    set_clock("2026-11-03 09:00")
    for quantity, price in (110, "30"), (125, "30"), (120, "30.01"):
        assert send(ana, JANUARY["omip"], "buy", quantity, price).status_code in (400, 409, 422)
    send(ana, JANUARY["omip"], "buy", 130, "30.075")
    send(ben, JANUARY["omip"], "sell", 130, "30")
    set_clock("2026-11-03 09:31")
    run_jobs()
    # The mean, 30.0375, goes up to the tick.
    assert list(Trade.objects.values_list("origin", "price", "quantity")) == [("auction", Decimal("30.05"), 130)]


def test_gme_has_no_auction(ana, set_clock):
    run_segments("gme")
    for moment, accepted in ("08:45", False), ("09:00", True), ("17:00", False):
        set_clock(f"2026-11-03 {moment}")
        assert (send(ana, JANUARY["gme"], "buy", 1, "30").status_code == 201) == accepted


def test_orders_are_carried_to_each_contracts_own_next_session(ana, ben, set_clock):
    run_segments("omip", "gme")
    set_clock("2026-11-06 10:00")
    mondays_gas = "MGP-2026-11-09"
    for product in mondays_gas, *JANUARY.values():
        ana.place("B 120@30", product, validity="carry")

    set_clock("2026-11-07 10:00")
    run_jobs()
    assert ben.place("S 120@30", mondays_gas).status == "filled"
    assert {send(ben, product, "sell", 120, "30").json()["code"] for product in JANUARY.values()} == {"not_listed"}

    set_clock("2026-11-09 10:00")
    run_jobs()
    assert [ben.place("S 120@30", product).status for product in JANUARY.values()] == ["filled", "filled"]
    assert not Order.objects.filter(status="open").exists()
    assert DailyPrice.objects.latest_versions().get(contract__code=mondays_gas, day="2026-11-07").reference == 30


def test_only_the_dailies_are_open_at_the_weekend(ana, set_clock):
    run_segments("spot", "gme", "omip")
    assert timetable.next_trading_day(market_time("2026-11-06 12:00")) == market_time("2026-11-07 08:30")
    set_clock("2026-11-08 10:00")
    run_jobs()
    assert {book["product"] for book in results(ana, "books") if book["phase"] == "CON"} == {
        *("MI-2026-11-08", "MGP-2026-11-09", "MGP-2026-11-10", "MGP-2026-11-11"),
        *("TVB WD Su261108", "TVB DA Mo261109", "WD AVB Su261108", "DA AVB Mo261109"),
    }
