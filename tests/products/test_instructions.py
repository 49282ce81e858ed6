from datetime import date
from decimal import Decimal

import pytest

from common.errors import BadInput, Refused
from common.models import AuditEntry, Instance
from products import instructions
from products.calendars import working_calendar
from products.catalogue import catalogue
from products.models import CalendarChange, ExtendedDay, LimitChange

TODAY, TOMORROW = date(2026, 11, 3), date(2026, 11, 4)
WHY = {"reason": "Instruction 1/2026"}


@pytest.fixture(autouse=True)
def live_market(db, set_clock):
    Instance.objects.update(mode="live", clock_offset_microseconds=0)
    set_clock("2026-11-03 10:00")


def window(code):
    listing = catalogue("mibgas").resolve(code)
    return f"{listing.first_trading_day} {listing.last_trading_day}"


def test_a_new_holiday_moves_last_trading_days_and_can_be_undone():
    day = date(2026, 12, 31)
    instructions.set_day(None, "mibgas", day, is_open=False, **WHY)
    assert {listing.segment for listing in catalogue("mibgas").listed_on(day)} == {"spot"}
    assert (window("GMES 2702"), window("GYES 27")) == ("2026-11-02 2026-12-30", "2025-01-02 2026-12-29")
    instructions.set_day(None, "mibgas", day, is_open=True, **WHY)
    assert window("GYES 27") == "2025-01-02 2026-12-30"
    actions = AuditEntry.objects.filter(subject_type="products.calendarchange").order_by("id")
    assert [entry.action for entry in actions] == ["calendarchange.issued", "calendarchange.withdrawn"]


def test_the_two_calendars_change_apart():
    day = date(2026, 12, 25)
    instructions.set_day(None, "working", day, is_open=True, **WHY)
    assert working_calendar().is_open(day)
    assert not catalogue("mibgas").calendar.is_open(day)


def test_a_longer_horizon_lists_more_from_its_day_only():
    instructions.set_horizon(None, "mibgas", "pvb-year", 36, date(2026, 11, 14), **WHY)
    assert window("GYES 28") == "2026-01-02 2027-12-30"
    assert window("GYES 29") == "2026-11-16 2028-12-28"
    assert window("GYES 30") == "2027-01-04 2029-12-28"
    assert "GYES 29" in map(str, catalogue("mibgas").listed_on(date(2026, 11, 16)))


def test_a_longer_order_book_takes_over_from_registration():
    instructions.set_horizon(None, "mibgas", "pvb-month", 6, TOMORROW, **WHY)
    assert (window("GMES OTC 2705"), window("GMES 2705")) == ("2026-11-02 2026-11-03", "2026-11-04 2027-03-31")
    assert not catalogue("mibgas").resolve("GMES OTC 2706").is_ever_listed


def test_a_shorter_horizon_takes_no_listed_contract_away():
    instructions.set_horizon(None, "mibgas", "pvb-year", 12, TOMORROW, **WHY)
    assert "GYES 28" in map(str, catalogue("mibgas").listed_on(TOMORROW))
    assert window("GYES 29") == "2028-01-03 2028-12-28"


def test_an_extension_lists_one_gas_day_early():
    instructions.extend_daily(None, "mibgas", date(2026, 11, 10), TOMORROW, **WHY)
    early = [each.code for each in catalogue("mibgas").listed_on(TOMORROW) if each.first_delivery == date(2026, 11, 10)]
    assert early == ["GDAES Tu261110", "PVB TTF Tu261110", "D TVB Tu261110", "PVB LPI Tu261110"]


@pytest.mark.parametrize(
    ("gas_day", "listed_from", "cause"),
    [(11, 4, "1 to 6 days"), (12, 7, "not a trading day"), (6, 4, "already listed")],
)
def test_a_wrong_extension_is_refused(gas_day, listed_from, cause):
    with pytest.raises(Refused, match=cause):
        instructions.extend_daily(None, "mibgas", date(2026, 11, gas_day), date(2026, 11, listed_from), **WHY)
    assert not ExtendedDay.objects.exists()


def test_the_latest_limit_holds_and_a_products_own_wins_on_the_same_day():
    later = date(2026, 12, 1)
    instructions.set_limit(None, "mibgas", "max_quantity", Decimal(500), TOMORROW, product="pvb-year", **WHY)
    instructions.set_limit(None, "mibgas", "max_quantity", Decimal(900), TOMORROW, **WHY)
    instructions.set_limit(None, "mibgas", "max_price", Decimal("180.5"), TOMORROW, **WHY)
    instructions.set_limit(None, "mibgas", "min_peak", Decimal(10), later, **WHY)
    instructions.set_limit(None, "mibgas", "max_quantity", None, later, **WHY)
    products = catalogue("mibgas")
    year = products.resolve("GYES 28")
    assert products.limits_on(year, TODAY) == (20_000, None, 1)
    assert products.limits_on(year, TOMORROW) == (500, Decimal("180.5"), 1)
    assert products.limits_on(products.resolve("GMES 2702"), TOMORROW).max_quantity == 900
    assert products.limits_on(year, later) == (20_000, Decimal("180.5"), 10)


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("max_quantity", "0", "at least 1"),
        ("min_peak", "1.5", "whole number"),
        ("max_price", "0.001", "below the minimum"),
        ("max_price", "30.0001", "3 decimal places"),
    ],
)
def test_an_impossible_limit_is_refused(limit, value, cause):
    with pytest.raises(BadInput, match=cause):
        instructions.set_limit(None, "mibgas", limit, Decimal(value), TOMORROW, **WHY)


@pytest.mark.parametrize(("series", "ahead"), [("pvb-bom", 2), ("pvb-month", 1), ("pvb-year", 121), ("nothing", 3)])
def test_an_impossible_horizon_is_refused(series, ahead):
    with pytest.raises(BadInput, match="horizon"):
        instructions.set_horizon(None, "mibgas", series, ahead, TOMORROW, **WHY)


def test_a_second_change_for_the_same_day_is_refused():
    instructions.set_horizon(None, "mibgas", "pvb-year", 36, TOMORROW, **WHY)
    with pytest.raises(Refused, match="Withdraw it first"):
        instructions.set_horizon(None, "mibgas", "pvb-year", 48, TOMORROW, **WHY)


@pytest.mark.parametrize(
    "change",
    [
        lambda: instructions.set_day(None, "working", TODAY, is_open=False, **WHY),
        lambda: instructions.set_horizon(None, "mibgas", "pvb-year", 36, TODAY, **WHY),
        lambda: instructions.extend_daily(None, "mibgas", date(2026, 11, 8), TODAY, **WHY),
        lambda: instructions.set_limit(None, "mibgas", "min_peak", Decimal(5), TODAY, **WHY),
    ],
)
def test_a_live_market_changes_only_from_tomorrow(change):
    with pytest.raises(Refused, match="only from tomorrow, 2026-11-04"):
        change()


def test_a_change_in_force_cannot_be_withdrawn(set_clock):
    change = instructions.set_limit(None, "mibgas", "min_peak", Decimal(5), TOMORROW, **WHY)
    set_clock("2026-11-04 00:00")
    with pytest.raises(Refused, match="only from tomorrow"):
        instructions.withdraw(None, change, **WHY)
    assert LimitChange.objects.count() == 1


def test_closing_tomorrow_may_not_end_a_contract_yesterday(set_clock):
    set_clock("2026-12-30 10:00")
    with pytest.raises(Refused, match="GQES 27Q1 is listed on 2026-12-30"):
        instructions.set_day(None, "mibgas", date(2026, 12, 31), is_open=False, **WHY)
    assert not CalendarChange.objects.exists()
    assert window("GQES 27Q1") == "2026-01-02 2026-12-30"
