"""Adds positions up by derivative and category. No ORM."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

UNDECLARED = "undeclared"
# A published group has this many holders, and on each side either none or this many.
FEWEST_HOLDERS = 5
FEWEST_ON_A_SIDE = 3

# Each holder's net MWh in a derivative, by derivative and then category.
Nets = Mapping[str, Mapping[str, Sequence[int]]]


class Row(NamedTuple):
    derivative: str
    # Several, if they were pooled.
    categories: Sequence[str]
    long_mwh: int
    short_mwh: int
    # None if the week before has nothing to compare with.
    long_change_mwh: int | None
    short_change_mwh: int | None
    long_percent: str
    short_percent: str
    holders: int


def full_rows(nets: Nets, before: Iterable[Row] | None) -> list[Row]:
    """`before` is None for the first report. A category that has gone flat is shown once more, with its change."""
    earlier = {(row.derivative, row.categories[0]): row for row in before or () if row.holders}
    rows = []
    for derivative, category in sorted({*earlier, *((name, each) for name in nets for each in nets[name])}):
        last = earlier.get((derivative, category))
        base = (last.long_mwh, last.short_mwh) if last else None if before is None else (0, 0)
        rows.append(_row(derivative, [category], nets.get(derivative, {}), base))
    return rows


def public_rows(nets: Nets, before: Iterable[Row] | None) -> list[Row]:
    """A change is given only against a figure that was itself published, since it would reveal any other."""
    earlier = {(row.derivative, tuple(row.categories)): (row.long_mwh, row.short_mwh) for row in before or ()}
    return [
        _row(derivative, group, nets[derivative], earlier.get((derivative, tuple(group))))
        for derivative in sorted(nets)
        for group in _groups(nets[derivative])
    ]


def by_category(held: Mapping[tuple[str, str, object], int]) -> Nets:
    """From net MWh by derivative, category and holder. A holder whose months net to nothing holds nothing."""
    nets: dict[str, dict[str, list[int]]] = defaultdict(dict)
    for (derivative, category, _holder), net in held.items():
        if net:
            nets[derivative].setdefault(category, []).append(net)
    return dict(nets)


def _groups(nets: Mapping[str, Sequence[int]]) -> list[list[str]]:
    """Small categories are pooled, not left out: longs equal shorts, so one left out could be worked out."""

    def hides(categories: list[str]) -> bool:
        held = [net for category in categories for net in nets[category]]
        longs = sum(net > 0 for net in held)
        sides = (longs, len(held) - longs)
        return len(held) >= FEWEST_HOLDERS and all(side == 0 or side >= FEWEST_ON_A_SIDE for side in sides)

    alone = sorted((each for each in nets if hides([each])), key=lambda each: (len(nets[each]), each))
    pool = [each for each in nets if each not in alone]
    while pool and not hides(pool):
        if not alone:
            return []
        pool.append(alone.pop(0))
    return [[each] for each in sorted(alone)] + ([sorted(pool)] if pool else [])


def _row(derivative: str, group: list[str], nets: Mapping[str, Sequence[int]], base: tuple[int, int] | None) -> Row:
    held = [net for category in group for net in nets.get(category, ())]
    long, short = _sides(held)
    all_long, all_short = _sides([net for each in nets.values() for net in each])
    long_change, short_change = (long - base[0], short - base[1]) if base else (None, None)
    shares = _percent(long, all_long), _percent(short, all_short)
    return Row(derivative, group, long, short, long_change, short_change, *shares, len(held))


def _sides(nets: Sequence[int]) -> tuple[int, int]:
    return sum(net for net in nets if net > 0), -sum(net for net in nets if net < 0)


def _percent(part: int, whole: int) -> str:
    return str((Decimal(100 * part) / (whole or 1)).quantize(Decimal("0.01"), ROUND_HALF_UP))
