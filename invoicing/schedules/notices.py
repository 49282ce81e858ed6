"""Telling agents of new fees (rule 6.2.1), in the transaction that sets them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent, SegmentAdmission
from common import clock
from invoicing.models import Fee

NEW_FEES = gettext_noop(
    "These fees, without VAT, apply from %(day)s:\n%(fees)s\n"
    "Before that day your administrator may reject them under Fees. "
    "The operator may then end your contract (rule 6.2.1)."
)
RETRACTED = gettext_noop("This fee, announced for %(day)s, will not apply:\n%(fees)s")


def announce(fees: Iterable[Fee]) -> None:
    """One message for each agent and first day. Fees already in force are history, and are not announced."""
    today = clock.today()
    by_day: dict[date, list[Fee]] = defaultdict(list)
    for fee in fees:
        if not fee.is_announced and fee.valid_from > today:
            fee.is_announced = True
            fee.notice_was_ours |= fee.notified_on >= today
            fee.save(update_fields=["is_announced", "notice_was_ours"])
            by_day[fee.valid_from].append(fee)
    for day, starting in sorted(by_day.items()):
        _tell(NEW_FEES, day, starting)


def retract(fee: Fee) -> None:
    if fee.is_announced:
        _tell(RETRACTED, fee.valid_from, [fee])


def _tell(template: str, day: date, fees: Sequence[Fee]) -> None:
    places = SegmentAdmission.objects.filter(admitted_on__isnull=False, withdrawn_on=None)
    segments: dict[int, set[str]] = defaultdict(set)
    for agent_id, segment in places.values_list("agent", "segment"):
        segments[agent_id].add(segment)
    for agent in Agent.objects.filter(pk__in=places.values("agent")):
        with translation.override(agent.spoken_language):
            if own := [f"– {fee.title}: {fee.price}" for fee in fees if fee.segment in segments[agent.pk]]:
                notify(agent.pk, Topic.INVOICES, template, day=date_format(day), fees="\n".join(own))
