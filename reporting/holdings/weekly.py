"""Publishes each week's report and sends it to the authority, once the week's last daily reports are valid."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_noop

from clearing.position_reports.holders import categories
from clearing.position_reports.models import PositionReport, ReportedDay
from clearing.position_reports.positions import holdings_on
from clearing.position_reports.segments import calendar_of, corrections_end, reported_segments
from common import alerts, audit, clock, outbox
from common.files.drop import drop_file
from common.files.writers import csv_lines
from common.locking import back_office_transaction
from common.models import OutboxMessage
from common.roles import StaffRole
from products.models import Contract
from reporting.holdings import aggregation
from reporting.holdings.aggregation import UNDECLARED, Row
from reporting.holdings.models import WeeklyHoldings
from trading.disclosure.schedule import judge_new_trades, volume_is_public
from trading.models import Trade

CHANNEL = "authority"
NO_CATEGORY = gettext_noop("The weekly position report of %(day)s has holders whose category is not declared.")


def publish_due() -> None:
    for segment in reported_segments():
        for day in _weeks_unpublished(segment):
            if not _is_valid(segment, day):
                break
            judge_new_trades()
            _publish(segment, day)


def rows_of(stored: list[list[Any]]) -> list[Row]:
    return [Row(*each) for each in stored]


def table(day: date, rows: list[Row]) -> Iterator[Sequence[object]]:
    yield "day", *Row._fields
    for row in rows:
        yield day, row.derivative, "+".join(row.categories), *row[2:6], *map(Decimal, row[6:8]), row.holders


@outbox.transport(CHANNEL, in_order=True)
def leave_in_folder(message: OutboxMessage) -> None:
    drop_file(settings.OUTBOX_DIR / CHANNEL / message.destination / message.subject, bytes(message.body))


def _weeks_unpublished(segment: str) -> list[date]:
    """Each by its last business day."""
    calendar = calendar_of(segment)
    done = {
        day.isocalendar()[:2] for day in WeeklyHoldings.objects.filter(segment=segment).values_list("day", flat=True)
    }
    days = ReportedDay.objects.filter(segment=segment).order_by("day").values_list("day", flat=True)
    weeks = ((day, day.isocalendar()[:2]) for day in days)
    return [day for day, week in weeks if week not in done and calendar.next_open(day).isocalendar()[:2] != week]


def _is_valid(segment: str, day: date) -> bool:
    now = clock.now()
    still_open = PositionReport.objects.filter(segment=segment, day=day, open_until__gt=now)
    return corrections_end(segment, day) <= now and not still_open.exists()


@back_office_transaction()
def _publish(segment: str, day: date) -> None:
    if WeeklyHoldings.objects.filter(segment=segment, day=day).exists():
        return
    now, trades = clock.now(), Trade.objects.filter(contract__segment=segment, day__lte=day)
    deferred = trades.exclude(pk__in=trades.filter(volume_is_public(now)).values("pk"))
    last = WeeklyHoldings.objects.filter(segment=segment, day__lt=day).order_by("day").last()
    full = aggregation.full_rows(_nets(segment, day), rows_of(last.full_rows) if last else None)
    public = aggregation.public_rows(_nets(segment, day, deferred), rows_of(last.public_rows) if last else None)
    body = "".join(csv_lines(table(day, full))).encode()
    message = outbox.send(CHANNEL, segment, f"positions-{day}.csv", body, key=f"holdings:{segment}:{day}")
    report = WeeklyHoldings.objects.create(
        segment=segment, day=day, published_at=now, public_rows=public, full_rows=full, message=message
    )
    audit.record(None, "positions.week_published", report)
    if any(UNDECLARED in row.categories and row.holders for row in full):
        link = reverse("admin:clearing_holderdeclaration_changelist")
        alerts.alert(StaffRole.SUPERVISION, f"holders_undeclared:{report.pk}", NO_CATEGORY, link, day=day)


def _nets(segment: str, day: date, without: QuerySet[Trade] | None = None) -> aggregation.Nets:
    holdings, declared = holdings_on(segment, day, without), categories()
    contracts = Contract.objects.in_bulk({holding.contract_id for holding in holdings})
    # A client of several participants is one holder, in one category.
    of_client = {client: category for (_agent, client), category in declared.items() if client}
    held: Counter[tuple[str, str, object]] = Counter()
    for (agent_id, contract_id, client), quantity in holdings.items():
        contract = contracts[contract_id]
        category = of_client[client] if client else declared.get((agent_id, client), UNDECLARED)
        held[contract.family, category, client or agent_id] += quantity * contract.volume_mwh
    return aggregation.by_category(held)
