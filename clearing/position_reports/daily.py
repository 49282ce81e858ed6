"""The daily report to each participant (section 11). A report is never edited: a change makes a new version."""

from collections import defaultdict
from datetime import date

from django.db.models import Count, Max, Min
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from clearing.position_reports.models import PositionReport, ReportedDay, ReportedPosition, StatedPosition
from clearing.position_reports.positions import holdings_on
from clearing.position_reports.segments import calendar_of, corrections_end, has_closed, reported_segments
from common import audit, clock
from common.locking import back_office_transaction
from products.models import Contract
from trading.models import Trade

Cause = PositionReport.Cause
# Quantities by contract id and client.
Rows = dict[tuple[int, str], int]

SENT = gettext_noop(
    "Your position report for %(day)s is ready, under Position reports. "
    "Unless you correct it before %(until)s, it is taken as valid (section 11)."
)
REVISED = gettext_noop(
    "Your position report for %(day)s has changed: version %(version)s is under Position reports. "
    "Unless you correct it before %(until)s, it is taken as valid (section 11)."
)


def report_due() -> None:
    for segment in reported_segments():
        for day in _days_out_of_date(segment):
            _report_day(segment, day, Cause.TRADES)
        for day in _days_unreported(segment):
            _report_day(segment, day, Cause.CLOSE)


def revise_from(segment: str, day: date, agent_id: int) -> None:
    """After the participant has stated a position. In the caller's transaction."""
    for reported in ReportedDay.objects.filter(segment=segment, day__gte=day).order_by("day"):
        rows = _rows_by_agent(segment, reported.day)[agent_id]
        _issue(agent_id, segment, reported.day, rows, Cause.PARTICIPANT)


def latest_report(agent_id: int, segment: str, day: date) -> PositionReport | None:
    return PositionReport.objects.filter(agent_id=agent_id, segment=segment, day=day).order_by("version").last()


def _days_unreported(segment: str) -> list[date]:
    firsts = [
        model.objects.filter(contract__segment=segment).aggregate(first=Min("day"))["first"]
        for model in (Trade, StatedPosition)
    ]
    if (first := min(filter(None, firsts), default=None)) is None:
        return []
    done = set(ReportedDay.objects.filter(segment=segment).values_list("day", flat=True))
    days = calendar_of(segment).open_days(first, clock.today())
    return [day for day in days if day not in done and has_closed(segment, day)]


def _days_out_of_date(segment: str) -> list[date]:
    trades = Trade.objects.standing().filter(contract__segment=segment)
    by_day = list(trades.values_list("day").annotate(Count("pk"), Max("pk")).order_by("-day"))
    days, count, last = [], 0, 0
    for reported in ReportedDay.objects.filter(segment=segment).order_by("day"):
        while by_day and by_day[-1][0] <= reported.day:
            _day, more, newest = by_day.pop()
            count, last = count + more, max(last, newest)
        if (count, last) != (reported.trades, reported.last_trade):
            days.append(reported.day)
    return days


@back_office_transaction()
def _report_day(segment: str, day: date, cause: Cause) -> None:
    # Counted before the positions are read, so a trade that commits in between brings the day round again.
    trades = Trade.objects.standing().filter(contract__segment=segment, day__lte=day)
    seen = trades.aggregate(trades=Count("pk"), last_trade=Max("pk", default=0))
    ReportedDay.objects.update_or_create(segment=segment, day=day, defaults=seen)
    rows = _rows_by_agent(segment, day)
    told = PositionReport.objects.filter(segment=segment, day=day).values_list("agent", flat=True)
    for agent_id in sorted({*rows, *told}):
        _issue(agent_id, segment, day, rows[agent_id], cause)


def _rows_by_agent(segment: str, day: date) -> dict[int, Rows]:
    rows: dict[int, Rows] = defaultdict(dict)
    for holding, quantity in holdings_on(segment, day).items():
        rows[holding.agent_id][holding.contract_id, holding.client] = quantity
    return rows


def _issue(agent_id: int, segment: str, day: date, rows: Rows, cause: Cause) -> None:
    previous, now = latest_report(agent_id, segment, day), clock.now()
    before = {(each.contract_id, each.client): each.quantity for each in previous.positions.all()} if previous else {}
    if rows == before:
        return
    open_until = previous.open_until if previous else corrections_end(segment, day)
    if open_until <= now:
        # Nobody is held to figures that they had no time to see.
        open_until = corrections_end(segment, now.date())
    version = previous.version + 1 if previous else 1
    report = PositionReport.objects.create(
        agent_id=agent_id, segment=segment, day=day, version=version, cause=cause, made_at=now, open_until=open_until
    )
    codes = dict(Contract.objects.filter(pk__in={pk for pk, _client in rows}).values_list("pk", "code"))
    ReportedPosition.objects.bulk_create(
        ReportedPosition(report=report, contract_id=contract_id, client=client, quantity=rows[contract_id, client])
        for contract_id, client in sorted(rows, key=lambda key: (codes[key[0]], key[1]))
    )
    audit.record(None, "positions.reported", report, cause=cause)
    until = open_until
    notify(agent_id, Topic.ORDERS, REVISED if previous else SENT, day=day, version=version, until=until)
