"""Runs the detectors over every closed session that they have not been through."""

import logging
from collections.abc import Mapping, Sequence
from datetime import UTC, date, timedelta
from itertools import groupby

from django.db.models import F, Q, QuerySet

from agents.models import Agent
from common import clock
from common.locking import back_office_transaction
from common.outages import is_outage
from reporting.surveillance import evidence, gathering, links, thresholds, trail
from reporting.surveillance.detectors import DETECTORS
from reporting.surveillance.facts import Tie
from reporting.surveillance.models import Examination, SupervisionEntry, SurveillanceAlert, Thresholds
from trading.models import Session
from trading.units import from_micros

logger = logging.getLogger(__name__)

# So that a long backlog does not hold up the queue's other jobs.
SESSIONS_A_RUN = 1_000
RETRY_AFTER = timedelta(minutes=30)


def unexamined() -> QuerySet[Session]:
    # Later hours can reopen a session that has no book.
    closed_again = Q(examination__at__lt=F("closed_at"))
    return Session.objects.filter(
        Q(examination=None) | Q(examination__failure__gt="") | closed_again, closed_at__isnull=False
    )


def examine_due() -> None:
    just_failed = Examination.objects.exclude(failure="").filter(at__gt=clock.now().astimezone(UTC) - RETRY_AFTER)
    due = unexamined().exclude(pk__in=just_failed.values("session")).order_by("day", "id")[:SESSIONS_A_RUN]
    for day, sessions in groupby(due, key=lambda session: session.day):
        _examine_day(day, list(sessions))


def _examine_day(day: date, sessions: Sequence[Session]) -> None:
    """The lock is taken only to write."""
    links_seen, now = _changes_of_links(), clock.now()
    ties, limits = links.ties_on(day), thresholds.in_force(day)
    names = {pk: (name, eic) for pk, name, eic in Agent.objects.values_list("pk", "name", "eic")}
    alerts, done = [], []
    for session in sessions:
        failure = ""
        try:
            alerts += _alerts_of(session, ties, limits, names)
        except Exception as error:
            if is_outage(error):
                raise
            logger.exception("Session %s could not be examined.", session.pk)
            failure = repr(error)
        done.append(Examination(session=session, at=max(now, session.closed_at or now), failure=failure))
    with back_office_transaction():
        if _changes_of_links() != links_seen:
            return
        raised = set(SurveillanceAlert.objects.filter(day=day).values_list("contract", "detector", "key"))
        for alert in alerts:
            if (alert.contract_id, alert.detector, alert.key) not in raised:
                alert.save()
                trail.record(None, "alert.raised", alert)
        Examination.objects.bulk_create(
            done, update_conflicts=True, unique_fields=["session"], update_fields=["at", "failure"]
        )


def _changes_of_links() -> int:
    return SupervisionEntry.objects.filter(action__in=["link.recorded", "link.changed"]).count()


def _alerts_of(
    session: Session, ties: Mapping[int, set[Tie]], limits: Thresholds, names: Mapping[int, tuple[str, str]]
) -> list[SurveillanceAlert]:
    facts = gathering.facts_of(session, ties)
    return [
        SurveillanceAlert(
            detector=detector,
            contract_id=session.contract_id,
            day=session.day,
            # More trades in a reopened session make a new alert, since the first one's evidence is frozen.
            key=f"{finding.key}/{len(finding.deals)}",
            at=from_micros(finding.at),
            raised_at=clock.now(),
            agent_id=finding.agents[0],
            other_agent_id=finding.agents[1] if finding.agents[1:] else None,
            evidence=evidence.freeze(finding, names),
            thresholds={name: str(getattr(limits, name)) for name in Thresholds.names_for(detector)},
        )
        for detector, find in DETECTORS.items()
        for finding in find(facts, limits)
    ]
