"""The market clock: the only source of business time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from common.instance import InstanceState, read_state

MARKET_ZONE = ZoneInfo("Europe/Madrid")
GAS_DAY_START = time(6)

_held: ContextVar[datetime | None] = ContextVar("held_market_time", default=None)


def now(state: InstanceState | None = None) -> datetime:
    """Market time, in the market's zone. Python subtracts such times by the wall clock: convert to UTC first."""
    if (held := _held.get()) is not None:
        return held
    offset = timedelta(microseconds=(state or read_state()).clock_offset_microseconds)
    return (datetime.now(UTC) + offset).astimezone(MARKET_ZONE)


def today() -> date:
    return now().date()


def at(day: date, moment: time = time.min) -> datetime:
    return datetime.combine(day, moment, MARKET_ZONE)


def day_of(moment: datetime) -> date:
    return moment.astimezone(MARKET_ZONE).date()


@contextmanager
def held_at(moment: datetime) -> Iterator[None]:
    """Stop the clock for the calling thread alone, to make a test instance's history."""
    token = _held.set(moment.astimezone(MARKET_ZONE))
    try:
        yield
    finally:
        _held.reset(token)
