"""The files are written with `icalendar` and read back with `vobject`."""

from datetime import UTC, date, datetime, time

import pytest
import vobject

from tests.factories import make_staff
from trading.session_hours import change_hours


def events(client, calendar):
    response = client.get(f"/calendars/{calendar}.ics")
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return vobject.readOne(response.text, validate=True).vevent_list


def sessions(client):
    found = events(client, "mibgas")
    assert len({event.uid.value for event in found}) == len(found)
    return {event.dtstart.value.date(): event for event in found}


def test_sessions_keep_madrid_hours_and_a_moved_one_keeps_its_identity(client, read):
    before, moved = sessions(client), date(2026, 11, 5)
    # The Futures Annex: 8:30 to 18:00, which is an hour ahead of UTC in winter and two in summer.
    for day, opens, closes in (moved, 7, 17), (date(2027, 7, 1), 6, 16):
        assert before[day].dtstart.value == datetime.combine(day, time(opens, 30), UTC)
        assert before[day].dtend.value == datetime.combine(day, time(closes), UTC)
    assert not {date(2026, 11, 7), date(2026, 12, 25)} & set(before)

    change_hours(make_staff("operations"), None, "Maintenance", moved, {"close": time(14)})

    after = sessions(client)
    assert after[moved].dtend.value == datetime(2026, 11, 5, 13, tzinfo=UTC)
    assert after[moved].uid.value == before[moved].uid.value
    assert [day for day in before if before[day].dtend.value != after[day].dtend.value] == [moved]
    [row] = read("/calendars/", "//tr[contains(., 'Changed hours')]")
    assert "5 Nov 2026" in row
    assert row.endswith("09:35 – 14:00")


def test_the_working_calendar_closes_on_madrids_holidays_and_the_two_eves(client, read):
    december = [each for each in events(client, "working") if f"{each.dtstart.value:%Y-%m}" == "2026-12"]
    days = {each.dtstart.value.day for each in december}
    assert days >= {8, 24, 25, 31}
    assert not days & {9, 23, 26}
    assert {(each.dtend.value - each.dtstart.value).days for each in december} == {1}
    struck = read("/calendars/?calendar=working", "//table[caption='December']//td[contains(@class, 'exception')]")
    assert struck == [f"{day} closed" for day in sorted(days)]


@pytest.mark.parametrize(
    ("address", "status"),
    [("/calendars/omip.ics", 404), ("/calendars/?calendar=omip", 404), ("/calendars/?year=99999", 400)],
)
def test_a_stopped_venue_or_a_wild_year_is_refused(client, address, status):
    assert client.get(address).status_code == status
