"""Our list against the one in MIBGAS's published results."""

from collections import Counter
from datetime import date
from functools import cache
from typing import NamedTuple

import pytest
from python_calamine import CalamineWorkbook

from products.calendars import EVERY_DAY
from products.catalogue import catalogue
from products.history import apply_published_changes
from products.instructions import set_horizon

pytestmark = pytest.mark.django_db

# Products of the MIBGAS spot market that share the sheets: within-day, weekend, Portuguese and AVB.
NOT_FUTURES = ("GWDES", "GWEES", "GWDPT", "GDAPT", "GWEPT", "TVB_WD", "WD_", "DA_AVB")

# Every true exception of 2025: PVB dailies listed more than three days ahead, as trading day and gas days.
EXTENDED_IN_2025 = {
    "01-03": ["01-07"],
    "04-16": ["04-20", "04-21", "04-22"],
    "04-17": ["04-21", "04-22"],
    "04-30": ["05-04", "05-05", "05-06"],
    "05-02": ["05-06"],
    "05-23": ["05-27"],
    "07-24": ["07-28"],
    "08-14": ["08-18"],
    "08-22": ["08-26"],
    "11-07": ["11-11"],
    "12-05": ["12-09"],
    "12-24": ["12-28", "12-29"],
}


class Entry(NamedTuple):
    day: date
    family: str
    first_delivery: date
    last_delivery: date


@cache
def futures_rows(path):
    workbook = CalamineWorkbook.from_path(path)
    return [
        (name, Entry(day, next((index for index in ("TTF", "LPI") if index in name), place), first, last))
        for sheet in workbook.sheet_names
        if sheet.startswith("Trading Data")
        for day, name, place, _area, first, last, *_figures in workbook.get_sheet_by_name(sheet).to_python()[1:]
        if day and not name.startswith(NOT_FUTURES)
    ]


def published(shared, year):
    rows = futures_rows(shared / f"data/mibgas/MIBGAS_Data_{year}.xlsx")
    # The spot market's dailies have rows on every day of the year; a futures session is a day with a month's row.
    sessions = {entry.day for name, entry in rows if name == "GMES_M+2"}
    return {entry for _name, entry in rows if entry.day in sessions}


def ours(year):
    products = catalogue("mibgas")
    entries = Counter(
        Entry(day, listing.family, listing.first_delivery, listing.last_delivery)
        for day in products.calendar.open_days(date(year, 1, 1), date(year, 12, 31))
        for listing in products.listed_on(day)
        if listing.segment == "futures"
    )
    assert set(entries.values()) == {1}
    return set(entries)


def test_spot_is_listed_as_published_in_2025(shared):
    workbook = CalamineWorkbook.from_path(shared / "data/mibgas/MIBGAS_Data_2025.xlsx")
    theirs = {
        (day, name.replace("D+1", "DA"), place, first)
        for sheet in ("Trading Data TVB", "Trading Data AVB")
        for day, name, place, _area, first, *_rest in workbook.get_sheet_by_name(sheet).to_python()[1:]
        if name in ("TVB_WD", "TVB_D+1", "WD_AVB", "DA_AVB")
    }
    assert theirs == {
        (day, "_".join(listing.code.split()[:2]), listing.place, listing.first_delivery)
        for day in EVERY_DAY.open_days(date(2025, 1, 1), date(2025, 12, 31))
        for listing in catalogue("mibgas").listed_on(day)
        if listing.segment == "spot"
    }


@pytest.mark.parametrize(("year", "sessions"), [(2021, 258), (2025, 255)])
def test_trading_days_are_the_published_sessions(shared, year, sessions):
    days = catalogue("mibgas").calendar.open_days(date(year, 1, 1), date(year, 12, 31))
    assert days == sorted({entry.day for entry in published(shared, year)})
    assert len(days) == sessions


def test_2025_differs_from_the_annex_only_by_extended_dailies(shared):
    def in_2025(text):
        return date.fromisoformat(f"2025-{text}")

    exceptions = {
        Entry(in_2025(day), "PVB", in_2025(gas_day), in_2025(gas_day))
        for day, gas_days in EXTENDED_IN_2025.items()
        for gas_day in gas_days
    }
    assert ours(2025) - published(shared, 2025) == set()
    assert published(shared, 2025) - ours(2025) == exceptions


def test_2025_is_exactly_as_published_once_its_extensions_are_entered(shared):
    apply_published_changes()
    apply_published_changes()
    assert ours(2025) == published(shared, 2025)


def test_a_dated_horizon_gives_the_short_list_of_2021_and_the_long_one_of_2025(shared):
    def pvb_beyond_dailies(entries):
        return {entry for entry in entries if entry.family == "PVB" and entry.first_delivery != entry.last_delivery}

    set_horizon(None, "mibgas", "pvb-month-otc", 3, date(2018, 1, 1), reason="No months beyond the third")
    set_horizon(None, "mibgas", "pvb-month-otc", 6, date(2024, 1, 1), reason="Some day between the two workbooks")
    for year in (2021, 2025):
        assert pvb_beyond_dailies(ours(year)) == pvb_beyond_dailies(published(shared, year))
