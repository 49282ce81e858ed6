import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from common.errors import BadInput
from products.catalogue import Catalogue
from products.venues import get_venue

CIMD = Catalogue(get_venue("cimd"))
BERLIN = ZoneInfo("Europe/Berlin")


def test_every_row_of_the_annex_but_the_garbled_one(shared):
    text = (shared / "rulebooks/cimd-otf-commodities.txt").read_text()
    rows = set(re.findall(r"^(.+) (Electricity|GAS) (phy|fin)$", text, re.MULTILINE)) - {("Y", "GAS", "phy")}
    words = {"power": "Electricity", "gas": "GAS"}
    assert len(rows) == 36
    assert {(name, words[each.commodity], each.settlement[:3]) for name, each in CIMD.venue.families.items()} == rows
    assert {name for name, each in CIMD.venue.families.items() if each.unit == "MWh/d"} == {"PVB MWh", "TRS"}


@pytest.mark.parametrize(
    ("code", "volume"),
    [
        ("Spanish Baseload 2703", 743),
        ("Spanish Baseload 2710", 745),
        ("Spanish Baseload 28", 8784),
        ("French Peaks 27Q2", 65 * 12),
        ("French Peaks Fr261225", 12),
        ("Germany (00-06) Su270328", 5),
        ("Italian Spark Spread (50% Efficiency) 2703", 743),
        ("PVB MWh 27", 365),
        ("TTF HI CAL51.6 Sa270327", 23),
    ],
)
def test_volumes(code, volume):
    assert CIMD.resolve(code).volume_mwh == volume


def is_peak(moment):
    return moment.weekday() < 5 and 8 <= moment.hour < 20


@pytest.mark.parametrize("period", ["2703", "2710", "27Q1", "27W", "28", "WD12-27"])
@pytest.mark.parametrize(
    ("family", "delivers"),
    [
        ("Germany Baseload", lambda moment: True),
        ("Germany Peaks", is_peak),
        ("Germany Off-Peaks", lambda moment: not is_peak(moment)),
        ("Germany (00-06)", lambda moment: moment.hour < 6),
        ("Germany (16-20)", lambda moment: 16 <= moment.hour < 20),
        ("Germany (20-24)", lambda moment: moment.hour >= 20),
    ],
)
def test_volumes_agree_with_a_walk_through_the_hours(family, delivers, period):
    listing = CIMD.resolve(f"{family} {period}")
    moment, hours = datetime.combine(listing.first_delivery, time(), BERLIN).astimezone(UTC), 0
    while (local := moment.astimezone(BERLIN)).date() <= listing.last_delivery:
        hours += delivers(local)
        moment += timedelta(hours=1)
    assert listing.volume_mwh == hours


def test_a_peak_contract_has_no_weekend():
    with pytest.raises(BadInput, match="never has"):
        CIMD.resolve("French Peaks WE12-27")


def test_all_is_offered_and_nothing_listed_without_stored_data():
    offered = CIMD.offered_on(date(2026, 11, 3))
    assert {"Spanish Baseload 2703", "French Peaks 27Q2", "PVB MWh 27"} <= {each.code for each in offered}
    assert all(CIMD.resolve(each.code) == each for each in offered)
    assert CIMD.listed_on(date(2026, 11, 3)) == []
    assert CIMD.resolve("Spanish Baseload 2703").last_trading_day == date(2027, 2, 26)
