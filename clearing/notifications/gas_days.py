"""A gas day runs from 06:00 to 06:00, market time: 23 or 25 hours when the clocks change."""

from datetime import UTC, date, datetime, timedelta

from common import clock

DAY = timedelta(days=1)


def current_gas_day() -> date:
    now = clock.now()
    return now.date() if now.time() >= clock.GAS_DAY_START else now.date() - DAY


def bounds_in_utc(gas_day: date) -> tuple[datetime, datetime]:
    start, end = (clock.at(day, clock.GAS_DAY_START).astimezone(UTC) for day in (gas_day, gas_day + DAY))
    return start, end


def days_from(first: date, last: date) -> list[date]:
    return [first + DAY * count for count in range((last - first).days + 1)]
