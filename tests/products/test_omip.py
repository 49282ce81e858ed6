"""OMIP's General Contractual Terms. Dates are worked out from the clauses; the tables are read from the text."""

import re
from datetime import date
from decimal import Decimal

import pytest

from common.errors import BadInput, Refused
from products.catalogue import Catalogue, catalogue
from products.contracts import stored
from products.instructions import set_horizon
from products.venues import get_venue
from trading.otc.checks import check_amounts

OMIP = Catalogue(get_venue("omip"))
iso = date.fromisoformat

MONTHS_OF_30 = "April, June, September, November"
MONTHS_OF_31 = "January, March, May, July, August, October, December"
# The contracts that stand for each row of the tables in clauses 3 and 4.
ROWS = {
    "Day": ["D Tu22Dec-26"],
    "Weekend": ["WE 52-26"],
    "Weekdays": ["WkDs53-26"],
    "February": ["M Feb-27"],
    "February (leap year)": ["M Feb-28"],
    **{row: [f"M {month[:3]}-27" for month in row.split(", ")] for row in (MONTHS_OF_30, MONTHS_OF_31)},
    "1 st quarter": ["Q1-27"],
    "1 st quarter (leap year)": ["Q1-28"],
    "2 nd quarter": ["Q2-27"],
    "3 rd quarter": ["Q3-27"],
    "4 th quarter": ["Q4-27"],
    "Winter": ["Win-26"],
    "Winter (leap year)": ["Win-27"],
    "Summer": ["Sum-27"],
    "Common calendar year": ["YR-27"],
    "Leap calendar year": ["YR-28"],
}


def listed(day, tenor):
    return [listing.code.removeprefix("FGE ") for listing in OMIP.listed_on(iso(day)) if listing.tenor == tenor]


def table_rows(shared, figure):
    """Each row of the rulebook's tables that ends in two such figures: its name, and the figures."""
    text = (shared / "rulebooks/omip-pvb-futures.txt").read_text()
    return {name: figures for name, *figures in re.findall(rf"([^\t\n]+)\t({figure})\t({figure})$", text, re.MULTILINE)}


def euros(text):
    return Decimal(text.replace(",", "."))


def test_nominal_and_tick_values_are_those_of_the_tables(shared):
    nominal, ticks = table_rows(shared, r"\d+"), table_rows(shared, r"\d,\d{3}")
    assert nominal.keys() == ticks.keys() == ROWS.keys()
    for row, codes in ROWS.items():
        for listing in (OMIP.resolve(f"FGE {code}") for code in codes):
            assert listing.volume_mwh == int(nominal[row][1])
            assert [listing.registration_tick_value, listing.tick_value] == list(map(euros, ticks[row]))


def test_balances_of_month_span_the_ranges_of_the_tables(shared):
    nominal, ticks = table_rows(shared, r"\d+-\d+"), table_rows(shared, r"\d,\d{3}-\d,\d{3}")
    days = OMIP.calendar.open_days(date(2024, 1, 1), date(2029, 12, 31))
    balances = [listing for day in days for listing in OMIP.listed_on(day) if listing.tenor == "bom"]
    for row, length in {"February": 28, "February (leap year)": 29, MONTHS_OF_30: 30, MONTHS_OF_31: 31}.items():
        ours = [listing for listing in balances if listing.last_delivery.day == length]
        for term, span in zip(
            ["volume_mwh", "registration_tick_value", "tick_value"], [nominal[row][1], *ticks[row]], strict=True
        ):
            values = [getattr(listing, term) for listing in ours]
            assert [min(values), max(values)] == list(map(euros, span.split("-")))


@pytest.mark.parametrize(
    ("code", "trading", "delivery"),
    [
        ("FGE D Tu22Dec-26", "2026-12-18 2026-12-21", "2026-12-22 2026-12-22"),
        ("FGE D Su27Dec-26", "2026-12-18 2026-12-24", "2026-12-27 2026-12-27"),
        ("FGE D Mo28Dec-26", "2026-12-24 2026-12-24", "2026-12-28 2026-12-28"),
        ("FGE D Tu30Mar-27", "2027-03-25 2027-03-25", "2027-03-30 2027-03-30"),  # after Easter
        ("FGE WE 52-26", "2026-11-30 2026-12-24", "2026-12-26 2026-12-27"),
        ("FGE WE 53-26", "2026-12-07 2026-12-31", "2027-01-02 2027-01-03"),
        ("FGE WE 16-27", "2027-03-30 2027-04-23", "2027-04-24 2027-04-25"),  # not opened on Easter Monday
        ("FGE WkDs53-26", "2026-12-07 2026-12-24", "2026-12-28 2027-01-01"),
        ("FGE WkDs01-26", "2025-12-08 2025-12-24", "2025-12-29 2026-01-02"),
        ("FGE BoM 22Dec-26", "2026-12-21 2026-12-21", "2026-12-22 2026-12-31"),
        ("FGE M Jan-27", "2026-10-01 2026-12-31", "2027-01-01 2027-01-31"),
        ("FGE Q2-27", "2026-04-01 2027-03-30", "2027-04-01 2027-06-30"),
        ("FGE Sum-27", "2025-10-01 2027-03-30", "2027-04-01 2027-09-30"),
        ("FGE Win-27", "2026-04-01 2027-09-29", "2027-10-01 2028-03-31"),
        ("FGE YR-28", "2026-01-02 2027-12-30", "2028-01-01 2028-12-31"),
    ],
)
def test_windows_follow_the_clauses(code, trading, delivery):
    listing = OMIP.resolve(code)
    assert listing.code == code
    assert f"{listing.first_trading_day} {listing.last_trading_day}" == trading
    assert f"{listing.first_delivery} {listing.last_delivery}" == delivery


def test_each_session_has_the_number_of_contracts_that_the_clauses_give():
    days = [str(day) for day in OMIP.calendar.open_days(date(2027, 1, 1), date(2028, 12, 31))]
    expected = {
        "weekend": {4},
        "weekdays": {3},
        "bom": {0, 1},
        "month": {3},
        "quarter": {3, 4},
        "season": {2, 3},
        "year": {1, 2},
    }
    assert {tenor: {len(listed(day, tenor)) for day in days} for tenor in expected} == expected


def test_a_weeks_last_session_lists_all_the_next_weeks_days():
    assert listed("2026-11-05", "day") == ["D Fr06Nov-26", "D Sa07Nov-26", "D Su08Nov-26"]
    assert [code[2:6] for code in listed("2026-11-06", "day")] == [
        "Sa07",
        "Su08",
        "Mo09",
        "Tu10",
        "We11",
        "Th12",
        "Fr13",
        "Sa14",
        "Su15",
    ]


@pytest.mark.parametrize(
    ("day", "balance"),
    [
        ("2026-12-29", ["BoM 30Dec-26"]),
        ("2026-12-30", []),  # a day
        ("2026-12-31", []),  # January
        ("2027-01-29", []),  # a weekend
        ("2027-01-28", ["BoM 29Jan-27"]),
    ],
)
def test_no_balance_of_month_equals_another_contract(day, balance):
    assert listed(day, "bom") == balance


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("FGE WE 53-27", "does not exist"),
        ("FGE WkDs00-27", "does not exist"),
        ("FGE D Mo22Dec-26", "FGE D Tu22Dec-26"),
        ("FGE BoM 26Apr-27", "never has"),  # Monday to Friday
    ],
)
def test_a_wrong_code_is_refused(code, cause):
    with pytest.raises(BadInput, match=cause):
        OMIP.resolve(code)


def test_the_book_has_a_larger_lot_and_tick_than_registration(db):
    listing = OMIP.resolve("FGE M Jan-27")
    assert (listing.min_quantity, listing.quantity_step, listing.tick) == (120, 10, Decimal("0.025"))
    registration = listing, stored(listing).pk, date(2026, 12, 21)
    check_amounts(*registration, 1, Decimal("30.001"))
    check_amounts(*registration, 123, Decimal("30.001"))
    for quantity, price, code in (0, "30", "quantity_out_of_range"), (1, "30.0005", "price_off_tick"):
        with pytest.raises(Refused) as refusal:
            check_amounts(*registration, quantity, Decimal(price))
        assert refusal.value.code == code


def test_staff_can_list_a_fifth_weekend(db):
    set_horizon(None, "omip", "fge-weekend", 4, date(2026, 12, 22), reason="Clause 6.2 a")
    assert catalogue("omip").resolve("FGE WE 03-27").first_trading_day == date(2026, 12, 22)
    assert catalogue("omip").resolve("FGE WE 04-27").first_trading_day == date(2026, 12, 28)
