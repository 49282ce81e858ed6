from datetime import date

import pytest

from products.calendars import named_calendar, working_calendar

pytestmark = pytest.mark.django_db


def closed_weekdays(calendar, year):
    days = map(date.fromordinal, range(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal()))
    return " ".join(f"{day:%m-%d}" for day in days if day.weekday() < 5 and not calendar.is_open(day))


def test_trading_days_are_target_days():
    assert closed_weekdays(named_calendar("mibgas"), 2025) == "01-01 04-18 04-21 05-01 12-25 12-26"


def test_working_days_leave_out_madrids_holidays_and_both_eves():
    expected = "01-01 01-06 04-02 04-03 05-01 05-15 10-12 11-02 11-09 12-07 12-08 12-24 12-25 12-31"
    assert closed_weekdays(working_calendar(), 2026) == expected


def test_counting_steps_over_closed_days():
    calendar, thursday, tuesday = named_calendar("mibgas"), date(2026, 4, 2), date(2026, 4, 7)
    assert calendar.next_open(thursday) == tuesday
    assert calendar.previous_open(tuesday) == thursday
    assert [calendar.add_open_days(thursday, n).day for n in (-1, 0, 4)] == [1, 2, 10]
    assert calendar.open_days(thursday, tuesday) == [thursday, tuesday]
