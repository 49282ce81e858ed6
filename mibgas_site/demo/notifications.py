"""A fictitious technical manager, so that the demo's notifications have somewhere to go."""

from datetime import datetime

from stdnum.eu import eic

from clearing.notifications.models import BalancingArea
from products.venues import all_places


def seed(start: datetime) -> None:
    for place in all_places():
        codes = {"manager_eic": _example_eic("21XEXAMPLE-TM"), "point_eic": _example_eic(f"21YEXAMPLE{place}")}
        BalancingArea.objects.get_or_create(place=place, defaults=codes)


def _example_eic(name: str) -> str:
    stems = (f"{name:-<14.14}{digit}" for digit in range(10))
    return next(stem + check for stem in stems if (check := eic.calc_check_digit(stem)) != "-")
