"""Keeps each year's files up to date. A run in which nothing has changed costs a few counting queries."""

from hashlib import sha256
from typing import Any

from django.db.models import Count, Max, QuerySet

from common import clock
from common.instance import is_test
from common.models import AuditEntry
from reporting.yearly import contents
from reporting.yearly.extract import csv_bytes
from reporting.yearly.models import YearlyFiles
from reporting.yearly.workbook import workbook_bytes

# Raise it with any change to what is written, so that stored files are made again.
EDITION = 1
# These change rows in place, which no count shows.
CORRECTIONS = ("import.results", "import.indexes", "index.entered")


def prepare_due() -> None:
    # Stamps are taken before the rows are read, so a change in between only causes another run.
    stamps = _stamps()
    YearlyFiles.objects.exclude(year__in=stamps).delete()
    stored = dict(YearlyFiles.objects.values_list("year", "stamp"))
    for year in sorted(stamps, reverse=True):
        if stored.get(year) != stamps[year]:
            _prepare(year, stamps[year])


def _prepare(year: int, stamp: str) -> None:
    found = contents.contents_of(year)
    days = [row.day for row in found.results] or [index.day for index in found.indexes]
    if not days:
        YearlyFiles.objects.filter(year=year).delete()
        return
    digest = _hash(found)
    if YearlyFiles.objects.filter(year=year, digest=digest).update(stamp=stamp):
        return
    now = clock.now()
    files = {
        "stamp": stamp,
        "digest": digest,
        "prepared_at": now,
        "last_day": max(days),
        "has_own_sessions": any(not row.source for row in found.results),
        "publishers": found.publishers,
        "xlsx": workbook_bytes(found, now),
        "csv": csv_bytes(found, now),
    }
    YearlyFiles.objects.update_or_create(year=year, defaults=files)


def _stamps() -> dict[int, str]:
    """For each year with something to show. The year before counts too, as its last day is in the CSV."""
    shared = AuditEntry.objects.filter(action__in=CORRECTIONS).count(), contents.operator_name(), is_test()
    tables = [_tally(rows) for rows in (contents.own_prices(), contents.imported_results(), contents.index_prices())]
    return {
        year: _hash((shared, [(table.get(year), table.get(year - 1)) for table in tables]))
        for year in {year for table in tables for year in table}
    }


def _tally(rows: QuerySet[Any]) -> dict[int, tuple[int, int]]:
    years: dict[int, tuple[int, int]] = {}
    # By day, since SQLite would call Python for each row's year.
    for day, count, newest in rows.order_by().values_list("day").annotate(Count("pk"), Max("pk")):
        total, highest = years.get(day.year, (0, 0))
        years[day.year] = total + count, max(highest, newest)
    return years


def _hash(value: object) -> str:
    return sha256(repr((EDITION, value)).encode()).hexdigest()
