"""The worker's part: enters each day that has ended in the register, and writes the oldest first."""

import logging
import time
from dataclasses import asdict
from datetime import date, timedelta
from pathlib import PurePath

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone

from common import audit, clock
from common.locking import back_office_transaction
from products.calendars import EVERY_DAY, working_calendar
from reporting.remit.day_report import DayReport, has_records
from reporting.remit_register import drafts, sending
from reporting.remit_register.models import GIVEN_UP, REJECTED, RemitDay, RemitFile, RemitShare
from reporting.remit_register.records import ORDER, TRADE
from trading.models import Book, Session, Trade

logger = logging.getLogger(__name__)

DAY = timedelta(days=1)
# No further day is begun after this, so that catching up leaves the queue to other jobs.
SECONDS_IN_A_RUN = 3.0
NEXT_ATTEMPT_AFTER = timedelta(minutes=15)


def write_due() -> None:
    enter(days_not_entered())
    _notice_late_trades()
    deadline = time.monotonic() + SECONDS_IN_A_RUN
    for entry in RemitDay.objects.filter(wanted=True).order_by("day"):
        # A step bears the time for which it was set, so one that is late can still add to the day.
        if Book.objects.filter(next_step_at__lt=clock.at(entry.day + DAY)).exists():
            return
        if _claim(entry):
            _write(entry)
            if time.monotonic() >= deadline:
                return


def days_not_entered() -> list[date]:
    if latest := RemitDay.objects.aggregate(day=Max("day"))["day"]:
        first = latest + DAY
    else:
        tables = Session.objects.all(), Trade.objects.filter(imported=False)
        first = min(each.aggregate(day=Min("day"))["day"] or date.max for each in tables)
    return EVERY_DAY.open_days(first, clock.today() - DAY)


def enter(days: list[date]) -> None:
    entries = [RemitDay(day=day, due_on=working_calendar().next_open(day)) for day in days]
    RemitDay.objects.bulk_create(entries, ignore_conflicts=True)


def _notice_late_trades() -> None:
    """An import can add trades to a day that has been written, or that lies before the register's first."""
    known = RemitDay.objects.aggregate(first=Min("day"), last_trade=Max("last_trade", default=0))
    new = Trade.objects.filter(buy_order=None, pk__gt=known["last_trade"], day__lt=clock.today())
    covered = new.filter(Q(imported=True) | Q(day__gte=known["first"] or date.max))
    if days := dict(covered.values_list("day").annotate(Max("pk"))):
        with transaction.atomic():
            enter(sorted(days))
            for day, last_trade in days.items():
                behind = RemitDay.objects.filter(day=day, last_trade__lt=last_trade)
                behind.update(wanted=True, not_before=None, last_trade=last_trade)


def _unchanged(entry: RemitDay) -> QuerySet[RemitDay]:
    return RemitDay.objects.filter(pk=entry.pk, version=entry.version, last_trade=entry.last_trade)


def _claim(entry: RemitDay) -> bool:
    now = timezone.now()
    free = _unchanged(entry).filter(Q(not_before=None) | Q(not_before__lte=now))
    return bool(free.update(not_before=now + NEXT_ATTEMPT_AFTER))


def _write(entry: RemitDay) -> None:
    row = _unchanged(entry)
    made: list[drafts.Draft] = []
    kept = False
    try:
        if not entry.version and not has_records(entry.day):
            row.update(wanted=False, not_before=None, error="", written_at=clock.now())
            return
        lost = list(entry.files.filter(REJECTED | GIVEN_UP).values_list("pk", flat=True))
        report = drafts.make(entry.day, entry.files.exclude(pk__in=lost), made)
        kept = _register(entry, report, made, lost)
    except Exception as error:
        logger.exception("The REMIT files of %s were not written", entry.day)
        row.update(error=f"{type(error).__name__}: {error}"[:1000])
    if not kept:
        for draft in made:
            default_storage.delete(draft.stored_as)


@back_office_transaction()
def _register(entry: RemitDay, report: DayReport, made: list[drafts.Draft], lost: list[int]) -> bool:
    """False if another worker was first, or the day has gained trades meanwhile."""
    version = entry.version + 1
    problems = [asdict(each) for each in report.problems]
    outcome = {"written_at": clock.now(), "held_back": report.held_back, "problems": problems}
    if not _unchanged(entry).update(version=version, wanted=False, not_before=None, error="", **outcome):
        return False
    RemitFile.objects.filter(pk__in=lost).update(replaced=True)
    files = [_add_file(entry, draft) for draft in made]
    sums = {file.name: file.sha256 for file in files}
    audit.record(None, "remit.day_written", entry, version=version, held_back=report.held_back, files=sums)
    return True


def _add_file(entry: RemitDay, draft: drafts.Draft) -> RemitFile:
    # The name ends in a serial number, which runs on through the day's writings so that no name is sent twice.
    stem = PurePath(draft.name).stem.rpartition("_")[0]
    name = f"{stem}_{entry.files.count() + 1:03}.xml"
    shares = [
        RemitShare(agent_id=agent_id, orders=len(numbers[ORDER]), trades=len(numbers[TRADE]), numbers=numbers)
        for agent_id, numbers in draft.shares.items()
    ]
    file = entry.files.create(
        name=name,
        stored_as=draft.stored_as,
        sha256=draft.sha256,
        orders=sum(share.orders for share in shares),
        trades=sum(share.trades for share in shares),
        message=sending.send(name, draft.stored_as),
    )
    for share in shares:
        share.file = file
    RemitShare.objects.bulk_create(shares)
    return file
