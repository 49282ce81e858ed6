"""The scope that rule 2.4 gives each cause."""

from collections.abc import Collection, Iterator
from datetime import date

from django.utils.translation import gettext as _

from agents.disqualification.models import CAUSES_OF_DELIVERY, Cause, Disqualification, Party
from agents.models import Agent
from common import clock
from common.errors import BadFields, Refused
from products.switching.running import cleared_segments, running_places, running_segments
from products.venues import ccp_segments


def draft(
    agent: Agent,
    cause: str,
    reason: str,
    *,
    segments: Collection[str] = (),
    places: Collection[str] = (),
    sales_only: bool = False,
    first_day: date | None = None,
    last_day: date | None = None,
    parties: Collection[str] = tuple(Party.values),
) -> Disqualification:
    """Checked, and not saved. For guarantees and the CCP, no `segments` means all that the cause can reach."""
    if not agent.segments.exclude(admitted_on=None).exists():
        raise Refused("not_admitted", _("%s has never been admitted, so it has no right to trade to lose.") % agent)
    if cause not in Cause.values:
        raise BadFields({"cause": _("The causes are: %s.") % ", ".join(Cause.values)})
    if cause in (Cause.GUARANTEES, Cause.CCP):
        segments = segments or _segments_within_reach(cause)
    drafted = Disqualification(
        agent=agent,
        cause=cause,
        reason=reason.strip(),
        segments=sorted(set(segments)),
        places=sorted(set(places)),
        sales_only=sales_only,
        first_day=first_day or clock.today(),
        last_day=last_day,
        parties=sorted(map(str, set(parties))),
    )
    if problems := dict([*_scope_problems(drafted), *_other_problems(drafted)]):
        raise BadFields(problems)
    return drafted


def _segments_within_reach(cause: str) -> list[str]:
    if cause == Cause.CCP:
        return [segment for segment in ccp_segments() if segment in running_segments()]
    if cause == Cause.GUARANTEES:
        return [segment for segment in cleared_segments() if segment not in ccp_segments()]
    return list(running_segments()) if cause == Cause.WITHDRAWAL else []


def _scope_problems(drafted: Disqualification) -> Iterator[tuple[str, str]]:
    reach = _segments_within_reach(drafted.cause)
    if drafted.cause in (*CAUSES_OF_DELIVERY, Cause.UNPAID_INVOICES):
        if drafted.segments:
            yield "segments", _("This cause is not limited to a segment (%s).") % drafted.clause
    elif not reach:
        yield "cause", _("This market has no segment to which this cause applies (%s).") % drafted.clause
    elif not drafted.segments or not set(drafted.segments) <= set(reach):
        yield "segments", _("For this cause, choose from: %s.") % ", ".join(str(running_segments()[s]) for s in reach)

    if drafted.cause not in CAUSES_OF_DELIVERY:
        if drafted.places:
            yield "places", _("This cause is not limited to a balancing area (%s).") % drafted.clause
    elif not drafted.places or not set(drafted.places) <= set(running_places()):
        yield "places", _("Choose the balancing areas from: %s.") % ", ".join(running_places())

    if drafted.sales_only and drafted.cause != Cause.AUTHORISATION:
        yield "sales_only", _("Only a loss of authorisation can be partial (rule 2.4, point 3).")


def _other_problems(drafted: Disqualification) -> Iterator[tuple[str, str]]:
    if not drafted.reason:
        yield "reason", _("Give the grounds.")
    if drafted.last_day and drafted.last_day < max(drafted.first_day, clock.today()):
        yield "last_day", _("The last day cannot be before the first day, or in the past.")
    if not set(drafted.parties) <= set(Party.values):
        yield "parties", _("The parties are: %s.") % ", ".join(Party.values)
