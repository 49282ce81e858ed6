"""The worker's part: writes each waiting extraction to a ZIP in the default storage."""

import hashlib
import io
import logging
import tempfile
import time
import uuid
import zipfile
from datetime import timedelta
from typing import IO

from django.core.files.base import File
from django.core.files.storage import default_storage
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_noop

from common import alerts, audit, clock
from common.files.writers import Rows, csv_lines
from common.locking import back_office_transaction
from common.roles import StaffRole
from reporting.extractions.models import Extraction
from reporting.extractions.tables import Period

logger = logging.getLogger(__name__)

State = Extraction.State
PRESUMED_DEAD_AFTER = timedelta(minutes=10)
SECONDS_BETWEEN_NOTES = 1
FAILED = gettext_noop("The extraction %(name)s failed.")


def make_due() -> None:
    abandoned = Q(state=State.RUNNING, alive_at__lt=timezone.now() - PRESUMED_DEAD_AFTER)
    if extraction := Extraction.objects.filter(Q(state=State.WAITING) | abandoned).order_by("pk").first():
        row = Extraction.objects.filter(pk=extraction.pk)
        attempt = extraction.attempt + 1
        claim = {"state": State.RUNNING, "attempt": attempt, "percent": 0, "alive_at": timezone.now()}
        if not row.filter(attempt=extraction.attempt).update(**claim):
            return
        mine = row.filter(attempt=attempt)
        try:
            _make(extraction, mine)
        except Exception as error:
            logger.exception("Extraction %s failed", extraction.pk)
            _fail(extraction, mine, attempt, error)


def _make(extraction: Extraction, mine: QuerySet[Extraction]) -> None:
    noted = time.monotonic()

    def progress(percent: int) -> None:
        nonlocal noted
        if time.monotonic() - noted >= SECONDS_BETWEEN_NOTES:
            mine.update(percent=percent, alive_at=timezone.now())
            noted = time.monotonic()

    with tempfile.TemporaryFile() as file:
        rows = _write(file, extraction, Period(extraction.first_day, extraction.last_day, progress))
        size = file.tell()
        file.seek(0)
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        name = default_storage.save(f"extractions/{uuid.uuid4().hex}.zip", File(file))
    with back_office_transaction():
        made = {"made_at": clock.now(), "stored_as": name, "size": size, "sha256": sha256, "rows": rows}
        if kept := mine.update(state=State.READY, percent=100, **made):
            audit.record(None, "extraction.made", extraction, sha256=sha256, rows=rows)
    if not kept:
        default_storage.delete(name)


def _write(file: IO[bytes], extraction: Extraction, period: Period) -> dict[str, int]:
    cover = {
        "supervisor": extraction.supervisor,
        "reference": extraction.reference,
        "first_day": extraction.first_day,
        "last_day": extraction.last_day,
        "begun_at": clock.now(),
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        rows = {name: _add(archive, name, table) for name, table in period.tables()}
        _add(archive, "request.csv", [("item", "value"), *cover.items(), *rows.items()])
    return rows


def _add(archive: zipfile.ZipFile, name: str, table: Rows) -> int:
    """Returns the number of rows under the header."""
    member = zipfile.ZipInfo(name, clock.now().timetuple()[:6])
    member.compress_type = archive.compression
    lines = 0
    with io.TextIOWrapper(archive.open(member, "w", force_zip64=True), "utf-8", newline="") as text:
        for line in csv_lines(table):
            text.write(line)
            lines += 1
    return lines - 1


@back_office_transaction()
def _fail(extraction: Extraction, mine: QuerySet[Extraction], attempt: int, error: Exception) -> None:
    if mine.update(state=State.FAILED, error=f"{type(error).__name__}: {error}"[:1000]):
        audit.record(None, "extraction.failed", extraction)
        link = reverse("admin:reporting_extraction_change", args=[extraction.pk])
        alerts.alert(StaffRole.SUPERVISION, failure_key(extraction.pk, attempt), FAILED, link, name=extraction)


def failure_key(extraction_id: int, attempt: int) -> str:
    return f"extraction_failed:{extraction_id}:{attempt}"
