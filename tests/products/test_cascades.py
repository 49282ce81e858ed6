from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from products.calendars import EVERY_DAY, Calendar
from products.cascades import children
from products.catalogue import Catalogue
from products.periods import DAY
from products.venues import all_venues, get_venue

CATALOGUES = {venue.code: Catalogue(venue) for venue in all_venues()}


def dailies(month, first, last):
    return ", ".join(f"MGP-{month}-{day:02}" for day in range(first, last + 1))


@pytest.mark.parametrize(
    ("venue", "parent", "price", "expected"),
    [
        ("mibgas", "GQES 27Q1", "parent", "GMAES 2701, GMES 2702, GMES 2703"),
        ("mibgas", "GSES 27W", "parent", "GMAES 2710, GMES 2711, GMES 2712, GQES 28Q1"),
        ("mibgas", "GYES 27", "parent", "GMAES 2701, GMES 2702, GMES 2703, GQES 27Q2, GQES 27Q3, GQES 27Q4"),
        ("mibgas", "PVB LPI 27Q2", "parent", "PVB LPI 2704, PVB LPI 2705, PVB LPI 2706"),
        ("omip", "FGE Q1-27", "parent", "FGE M Jan-27, FGE M Feb-27, FGE M Mar-27"),
        ("omip", "FGE Sum-27", "parent", "FGE M Apr-27, FGE M May-27, FGE M Jun-27, FGE Q3-27"),
        ("omip", "FGE Win-27", "parent", "FGE M Oct-27, FGE M Nov-27, FGE M Dec-27, FGE Q1-28"),
        ("omip", "FGE YR-28", "parent", "FGE M Jan-28, FGE M Feb-28, FGE M Mar-28, FGE Q2-28, FGE Q3-28, FGE Q4-28"),
        ("gme", "CY-2027", "child", "M-2027-01, M-2027-02, M-2027-03, SS-2027, Q-2027-04"),
        ("gme", "SW-2027", "child", "M-2027-10, M-2027-11, M-2027-12, Q-2028-01"),
        ("gme", "SS-2027", "child", "M-2027-04, M-2027-05, M-2027-06, Q-2027-03"),
        ("gme", "Q-2027-02", "child", "M-2027-04, M-2027-05, M-2027-06"),
        ("gme", "M-2027-01", "parent", "MGP-2027-01-01, BoM-2027-01-02"),
        ("gme", "BoM-2026-12-23", "parent", "MGP-2026-12-23, BoM-2026-12-24"),
        # Traded on 31 December; the next session is on 4 January.
        ("gme", "BoM-2027-01-02", "parent", dailies("2027-01", 2, 5) + ", BoM-2027-01-06"),
        # The last two days of the month.
        ("gme", "BoM-2026-12-30", "parent", dailies("2026-12", 30, 31)),
        # Traded on Friday 27 November; Monday's session lists December's balance.
        ("gme", "BoM-2026-11-29", "parent", dailies("2026-11", 29, 30)),
        # Traded on Friday 23 April; Monday's is the 28th's.
        ("gme", "BoM-2027-04-25", "parent", dailies("2027-04", 25, 27) + ", BoM-2027-04-28"),
        # Traded on Friday 25 June; Monday is the month's third day from last, and lists none.
        ("gme", "BoM-2027-06-27", "parent", dailies("2027-06", 27, 30)),
    ],
)
def test_children_are_those_of_the_rulebook(venue, parent, price, expected):
    listing = CATALOGUES[venue].resolve(parent)
    assert ", ".join(child.code for child in children(CATALOGUES[venue], listing)) == expected
    assert listing.cascade.price == price


def test_a_balance_whose_session_falls_on_a_closed_day_moves_on_after_the_session_before():
    gme = CATALOGUES["gme"]
    _first_day, balance = children(gme, gme.resolve("M-2027-02"))
    assert (balance.code, balance.is_ever_listed, balance.last_trading_day) == (
        "BoM-2027-02-02",
        False,
        date(2027, 1, 29),
    )
    assert [child.code for child in children(gme, balance)] == ["MGP-2027-02-02", "BoM-2027-02-03"]


@pytest.mark.parametrize(
    ("venue", "tenors"),
    [("mibgas", {"day", "bom", "month"}), ("omip", {"day", "weekend", "weekdays", "bom", "month"}), ("gme", {"day"})],
)
def test_what_goes_to_delivery(venue, tenors):
    products = CATALOGUES[venue]
    assert {each.tenor for each in products.listed_on(date(2026, 11, 3)) if not children(products, each)} == tenors


def delivered_days(products, listing):
    parts = children(products, listing)
    for child in parts:
        assert (child.family, child.place, child.segment) == (listing.family, listing.place, listing.segment)
        assert listing.last_trading_day < products.final_listing(child).last_trading_day
    if not parts:
        return EVERY_DAY.open_days(listing.first_delivery, listing.last_delivery)
    return [day for child in parts for day in delivered_days(products, child)]


def check_tiling(products, listings):
    for listing in listings:
        assert delivered_days(products, listing) == EVERY_DAY.open_days(listing.first_delivery, listing.last_delivery)


@pytest.mark.parametrize("products", CATALOGUES.values(), ids=CATALOGUES)
def test_every_cascade_through_a_leap_year_delivers_each_gas_day_once(products):
    days = products.calendar.open_days(date(2027, 1, 1), date(2028, 12, 31))
    check_tiling(products, {listing for day in days for listing in products.listed_on(day) if listing.cascade})


@settings(max_examples=25)
@given(st.dates(date(2001, 1, 1), date(2089, 1, 1)), st.dictionaries(st.integers(-5, 40), st.booleans(), max_size=20))
def test_gmes_cascade_holds_whichever_days_staff_open_or_close(day, changes):
    venue = get_venue("gme")
    products = Catalogue(venue, Calendar(venue.calendar, {day + n * DAY: is_open for n, is_open in changes.items()}))
    listings = products.listed_on(products.calendar.next_open(day))
    check_tiling(products, [listing for listing in listings if listing.tenor in ("bom", "month")][:2])
