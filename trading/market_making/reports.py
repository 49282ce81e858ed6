"""Measures each agreement's days once they are over, and adds them to its month's report."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.db.models import F, Q
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock
from common.locking import back_office_transaction
from common.money import to_milli
from common.months import last_day
from products.catalogue import Listing, catalogue
from trading import journal
from trading.market_making import presence
from trading.market_making.agreements import agreements_between
from trading.market_making.models import MakerAgreement, MakerReport
from trading.models import Book, Session
from trading.models.books import NO_JOURNAL

DAY = timedelta(days=1)
READY = gettext_noop("Your market making report for %(month)s is final. See it under Market making.")
COLUMNS = ("agent", "agreement", "day", "product", "open_seconds", "quoted_seconds", "share", "required_share", "kept")


class Performance(NamedTuple):
    """What a rebate depends on. `report.sessions` names the contracts and days that it covers."""

    report: MakerReport
    kept: bool


class NotMeasuredYet(Exception):
    """A rebate worked out now would rest on part of the month."""


def performance_in(month: date) -> list[Performance]:
    """For invoicing: how each agreement that applied in the month of that day was kept."""
    first, last = month.replace(day=1), last_day(month)
    reports = list(MakerReport.objects.filter(month=first, final=True).select_related("agreement", "agent"))
    missing = agreements_between(first, last).exclude(pk__in=[report.agreement_id for report in reports]).first()
    if missing:
        raise NotMeasuredYet(f"The report of {missing} for {first:%Y-%m} is not final")
    return [Performance(report, report.kept) for report in sorted(reports, key=lambda each: each.agreement_id)]


def measure_due() -> None:
    last_over = last_day_over()
    unfinished = Q(valid_until=None) | Q(measured_until=None) | Q(measured_until__lt=F("valid_until"))
    for agreement in MakerAgreement.objects.filter(unfinished).order_by("pk"):
        day = agreement.measured_until + DAY if agreement.measured_until else agreement.valid_from
        while day <= min(last_over, agreement.valid_until or date.max):
            # The replay is the slow part, and needs no lock: a closed session's journal cannot change.
            _add_day(agreement.pk, day, dict(_measured(agreement, day)))
            day += DAY


def rows_of(report: MakerReport) -> list[tuple[Any, ...]]:
    agreement = report.agreement
    return [
        COLUMNS,
        *(
            (
                *(report.agent.eic, agreement.pk, line.day, line.contract.code, line.open_seconds, line.quoted_seconds),
                *(line.share, agreement.required_share, "yes" if line.kept else "no"),
            )
            for line in report.sessions.select_related("contract")
        ),
    ]


def last_day_over() -> date:
    """Yesterday, unless some book has yet to take the steps of an earlier day."""
    today = clock.today()
    steps = Book.objects.filter(next_step_at__lt=clock.at(today)).order_by("next_step_at")
    earliest = steps.values_list("next_step_at", flat=True).first()
    return (clock.day_of(earliest) if earliest else today) - DAY


def _measured(agreement: MakerAgreement, day: date) -> Iterator[tuple[int, presence.Times]]:
    promise = presence.Promise(agreement.agent_id, to_milli(agreement.max_spread), agreement.min_quantity)
    held = Session.objects.filter(day=day).exclude(first_sequence=NO_JOURNAL)
    for listing in _to_quote(agreement, day):
        if session := held.filter(contract__venue=listing.venue, contract__code=listing.code).first():
            entries = (stored.decoded() for stored in journal.read(session.contract_id, session.first_sequence))
            if (times := presence.measure(entries, promise)).open_time:
                yield session.contract_id, times


def _to_quote(agreement: MakerAgreement, day: date) -> Iterator[Listing]:
    for key in agreement.products:
        venue, product = key.split("/")
        listed = [each for each in catalogue(venue).listed_on(day) if each.product == product and each.order_book]
        yield from sorted(listed, key=lambda each: each.first_delivery)[: agreement.maturities]


@back_office_transaction()
def _add_day(agreement_id: int, day: date, by_contract: dict[int, presence.Times]) -> None:
    agreement = MakerAgreement.objects.get(pk=agreement_id)
    if agreement.measured_until and agreement.measured_until >= day:
        return  # Another worker was quicker.
    report, _created = agreement.reports.get_or_create(month=day.replace(day=1), agent_id=agreement.agent_id)
    for contract_id, times in by_contract.items():
        report.sessions.create(contract_id=contract_id, day=day, **times._asdict())
        report.open_time += times.open_time
        report.quoted_time += times.quoted_time
    report.final = (day + DAY).day == 1 or day == agreement.valid_until
    report.save()
    agreement.measured_until = day
    agreement.save(update_fields=["measured_until"])
    if report.final:
        audit.record(None, "maker_report.closed", report, share=report.share, kept=report.kept)
        notify(agreement.agent_id, Topic.MARKET, READY, month=f"{day:%Y-%m}")
