"""Calendar months, each named by its first day."""

from calendar import monthrange
from datetime import date, timedelta


def last_day(month: date) -> date:
    return month.replace(day=monthrange(month.year, month.month)[1])


def month_before(day: date) -> date:
    return (day.replace(day=1) - timedelta(days=1)).replace(day=1)


def a_month_after(day: date) -> date:
    """The same day of the next month, or that month's last day if it is shorter."""
    end = last_day(last_day(day) + timedelta(days=1))
    return end.replace(day=min(day.day, end.day))
