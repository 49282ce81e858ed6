"""Load profiles: the hours in which a contract delivers, counted as they really pass in Central European time."""

from calendar import SATURDAY
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Madrid")
HOUR = timedelta(hours=1)

# From one hour on the wall clock to another. Hours from 24 on lie in the next day.
Blocks = tuple[tuple[int, int], ...]


class Profile(NamedTuple):
    monday_to_friday: Blocks
    weekend: Blocks


def _daily(start: int, end: int) -> Profile:
    return Profile(((start, end),), ((start, end),))


PROFILES = {
    "base": _daily(0, 24),
    "peak": Profile(((8, 20),), ()),
    "off-peak": Profile(((0, 8), (20, 24)), ((0, 24),)),
    "00-06": _daily(0, 6),
    "16-20": _daily(16, 20),
    "20-24": _daily(20, 24),
    "gas-day": _daily(6, 30),
}


@lru_cache(maxsize=8192)
def volume_mwh(profile: str | None, first: date, last: date) -> int:
    """What one unit of quantity delivers: one MW in the profile's hours or, without a profile, one MWh a day."""
    days = (last - first).days + 1
    if profile is None:
        return days
    return sum(_hours(PROFILES[profile], first + timedelta(days=offset)) for offset in range(days))


def _hours(profile: Profile, day: date) -> int:
    blocks = profile.monday_to_friday if day.weekday() < SATURDAY else profile.weekend
    return sum((_instant(day, end) - _instant(day, start)) // HOUR for start, end in blocks)


def _instant(day: date, hour: int) -> datetime:
    return (datetime.combine(day, time(), ZONE) + hour * HOUR).astimezone(UTC)
