"""An agent sets, lifts and reviews its own limits. It never sees those that others set on it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.models import Agent, SegmentAdmission
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction, lock_exposures
from common.models import User
from common.templatetags.figures import figure
from trading.credit.exposure import outstanding
from trading.credit.models import CreditLimit
from trading.credit.segments import bilateral_segments

LARGEST_MWH = 10**12


@dataclass(frozen=True)
class Line:
    counterparty: Agent
    limit_mwh: int | None
    used_mwh: int
    set_at: datetime | None

    @property
    def barred(self) -> bool:
        return self.limit_mwh == 0

    @property
    def free_mwh(self) -> int | None:
        return None if self.limit_mwh is None else max(self.limit_mwh - self.used_mwh, 0)


def counterparties_of(agent_id: int) -> QuerySet[Agent]:
    """The other participants, those about to join, and any that the agent still limits. An outsider sees none."""
    places = SegmentAdmission.objects.filter(segment__in=bilateral_segments(), admitted_on__isnull=False)
    places = places.exclude(withdrawn_on__lte=clock.today())
    fellows = places.filter(segment__in=places.filter(agent=agent_id).values("segment")).values("agent")
    limited = CreditLimit.objects.filter(agent=agent_id).values("counterparty")
    return Agent.objects.filter(Q(pk__in=fellows) | Q(pk__in=limited)).exclude(pk=agent_id)


def lines_of(actor: Actor) -> list[Line]:
    others = list(counterparties_of(actor.agent_id))
    limits = {row.counterparty_id: (row.limit_mwh, row.set_at) for row in owned_by(actor, CreditLimit.objects.all())}
    used = outstanding(actor.agent_id, [other.pk for other in others], clock.today())
    lines = []
    for other in others:
        limit_mwh, set_at = limits.get(other.pk, (None, None))
        lines.append(Line(other, limit_mwh, used[other.pk], set_at))
    return lines


def line_of(actor: Actor, eic: str) -> Line:
    for line in lines_of(actor):
        if line.counterparty.eic == eic:
            return line
    raise Refused("unknown_counterparty", _("None of your counterparties has the EIC “%s”.") % eic[:20], status=404)


@back_office_transaction()
def set_limit(actor: Actor, eic: str, limit_mwh: int | None) -> None:
    """Zero bars the counterparty, and None lifts the limit. Trades already made stand."""
    if not actor.may(Right.RISK):
        detail = _("Only a risk officer or an administrator may set credit limits.")
        raise Refused("permission_denied", detail, status=403)
    if limit_mwh is not None and not 0 <= limit_mwh <= LARGEST_MWH:
        raise BadFields({"limit_mwh": _("Give a number of MWh from 0 to %s.") % figure(LARGEST_MWH)})
    before = line_of(actor, eic)
    if limit_mwh == before.limit_mwh:
        return
    # Waits for the orders that are being matched, so that none trades under the old limit once this returns.
    lock_exposures()
    pair: dict[str, Any] = {"agent_id": actor.agent_id, "counterparty": before.counterparty}
    if limit_mwh is None:
        CreditLimit.objects.filter(**pair).delete()
    else:
        CreditLimit.objects.update_or_create(defaults={"limit_mwh": limit_mwh, "set_at": clock.now()}, **pair)
    audit.record(
        User.objects.filter(pk=actor.user_id or 0).first(),
        "credit_limit.lifted" if limit_mwh is None else "credit_limit.set",
        Agent.objects.get(pk=actor.agent_id),
        counterparty=eic,
        before_mwh=before.limit_mwh,
        limit_mwh=limit_mwh,
    )
