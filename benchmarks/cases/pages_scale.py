"""The slowest staff list and the trading screen with ten times the usual data, against themselves with the usual.

The result is whichever of the two keeps less of its rate.
"""

from urllib.parse import urlencode

from django.contrib import admin
from django.urls import reverse

from benchmarks.market import PRODUCT
from benchmarks.measuring import Measurement, compare
from benchmarks.page_timer import Timer, page_timer
from common.admin.lists import ListAdmin

AGENTS, TRADES = 200, 100_000
TIMES = 10
CALLS = 10


def measure() -> Measurement:
    tick = f"{reverse('portal:trading_tick')}?{urlencode({'product': PRODUCT, 'whole': 1})}"
    with page_timer(AGENTS, TRADES) as usual, page_timer(AGENTS * TIMES, TRADES * TIMES) as large:
        # Both instances are filled before anything is timed.
        usual([])
        slowest = max(_staff_lists(), key=lambda path: min(large([path]) for _try in range(2)))
        of_list = _compare(large, usual, [slowest])
        of_screen = _compare(large, usual, [reverse("portal:trading"), tick])
    list_ratio, screen_ratio = (each.ours / each.baseline for each in (of_list, of_screen))
    result = of_list if list_ratio < screen_ratio else of_screen
    result.notes = {"slowest_list": slowest, "list_ratio": round(list_ratio, 2), "screen_ratio": round(screen_ratio, 2)}
    return result


def _staff_lists() -> list[str]:
    """An admin with no columns of its own only routes pages."""
    return [
        reverse(f"admin:{each.opts.app_label}_{each.opts.model_name}_changelist")
        for each in list(admin.site._registry.values())
        if isinstance(each, ListAdmin) and each.list_display != ListAdmin.list_display
    ]


def _compare(large: Timer, usual: Timer, paths: list[str]) -> Measurement:
    for timer in large, usual:
        timer(paths)
    return compare(
        lambda: CALLS / large(paths * CALLS), lambda: CALLS / usual(paths * CALLS), unit="pages/s", target=0.5, rounds=5
    )
