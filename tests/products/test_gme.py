"""GME's Technical Rule no. 07 MGAS, sections 2 and 3. Dates are worked out from its text."""

from collections import Counter
from datetime import date

import pytest

from products.calendars import EVERY_DAY
from products.catalogue import Catalogue
from products.venues import get_venue

GME = Catalogue(get_venue("gme"))


def listed(day):
    return [listing.code for listing in GME.listed_on(date.fromisoformat(day))]


@pytest.mark.parametrize(
    ("code", "trading", "delivery"),
    [
        ("MI-2026-12-21", "2026-12-21 2026-12-21", "2026-12-21 2026-12-21"),
        ("MGP-2026-12-22", "2026-12-19 2026-12-21", "2026-12-22 2026-12-22"),
        ("BoM-2026-12-23", "2026-12-21 2026-12-21", "2026-12-23 2026-12-31"),
        ("M-2027-01", "2026-09-30 2026-12-30", "2027-01-01 2027-01-31"),
        ("M-2027-05", "2027-01-29 2027-04-29", "2027-05-01 2027-05-31"),
        ("Q-2027-02", "2026-03-30 2027-03-26", "2027-04-01 2027-06-30"),  # Good Friday is open, Easter Monday is not
        ("SS-2027", "2026-03-30 2027-03-26", "2027-04-01 2027-09-30"),
        ("SW-2027", "2026-09-29 2027-09-28", "2027-10-01 2028-03-31"),
        ("CY-2027", "2025-12-30 2026-12-29", "2027-01-01 2027-12-31"),
    ],
)
def test_windows_follow_section_3(code, trading, delivery):
    listing = GME.resolve(code)
    assert listing.code == code
    assert f"{listing.first_trading_day} {listing.last_trading_day}" == trading
    assert f"{listing.first_delivery} {listing.last_delivery}" == delivery


def test_each_day_has_the_contracts_of_section_3():
    for day in EVERY_DAY.open_days(date(2027, 1, 1), date(2028, 12, 31)):
        expected = Counter(MI=1, MGP=3)
        if GME.calendar.is_open(day):
            days_left = (date(day.year + day.month // 12, day.month % 12 + 1, 1) - day).days
            expected += Counter(M=3, Q=4, S=2, CY=1, BoM=int(days_left not in (2, 3)))
        kinds = [code.split("-")[0] for code in listed(str(day))]
        assert Counter("S" if kind in ("SS", "SW") else kind for kind in kinds) == expected, day


def test_an_italian_holiday_lists_only_dailies():
    assert listed("2026-12-08") == ["MI-2026-12-08", "MGP-2026-12-09", "MGP-2026-12-10", "MGP-2026-12-11"]


def test_the_last_day_of_a_month_trades_the_next_months_balance():
    assert "BoM-2027-01-02" in listed("2026-12-31")


def test_mi_and_mgp_are_one_position_that_is_not_marked_to_market():
    day_ahead, within_day = GME.resolve("MGP-2026-12-22"), GME.resolve("MI-2026-12-22")
    assert day_ahead.position == within_day.position
    assert GME.final_listing(day_ahead) == within_day
    assert not any(listing.marked_to_market for listing in GME.listed_on(date(2026, 12, 21)))
