"""Brokers, and the powers that agents give them."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.identifiers import clean_eic
from agents.messaging import Topic, tell
from agents.models import Agent, Intermediary, Power
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

GRANTED = gettext_noop("%(broker)s may register OTC trades for you from %(day)s. Each needs your confirmation.")
REVOKED = gettext_noop("The power that you gave %(broker)s from %(day)s has been revoked.")


@back_office_transaction()
def add_broker(user: User | None, name: str, eic: str, email: str = "") -> Intermediary:
    try:
        eic = clean_eic(eic)
    except ValidationError as error:
        raise BadFields({"eic": " ".join(error.messages)}) from error
    if (
        holder := Intermediary.objects.filter(eic=eic).first()
        or Agent.objects.filter(eic=eic, status="admitted").first()
    ):
        raise BadFields({"eic": _("%s already has this EIC.") % holder})
    broker = Intermediary.objects.create(kind=Intermediary.Kind.BROKER, name=name, eic=eic, email=email)
    audit.record(user, "broker.added", broker)
    return broker


@back_office_transaction()
def grant_power(
    user: User | None, intermediary: Intermediary, agent: Agent, valid_from: date, valid_until: date | None = None
) -> Power:
    if agent.status != Agent.Status.ADMITTED:
        raise Refused("not_admitted", _("Only an admitted agent can give a power (rule 2.2.2)."))
    if valid_from < clock.today():
        raise BadFields({"valid_from": _("A power cannot begin in the past.")})
    if valid_until and valid_until < valid_from:
        raise BadFields({"valid_until": _("The last day is before the first.")})
    others = intermediary.powers.filter(agent=agent, revoked_at=None, valid_from__lte=valid_until or date.max)
    if others.filter(Q(valid_until=None) | Q(valid_until__gte=valid_from)).exists():
        raise Refused("power_overlaps", _("%s has already given a power for some of those days.") % agent, status=409)
    power = Power.objects.create(intermediary=intermediary, agent=agent, valid_from=valid_from, valid_until=valid_until)
    audit.record(user, "power.granted", power, valid_from=valid_from, valid_until=valid_until)
    tell(agent.pk, Topic.MARKET, GRANTED, user, broker=intermediary, day=valid_from)
    return power


@back_office_transaction()
def revoke_power(user: User | None, power: Power) -> None:
    if Power.objects.filter(pk=power.pk, revoked_at=None).update(revoked_at=clock.now()):
        audit.record(user, "power.revoked", power)
        tell(power.agent_id, Topic.MARKET, REVOKED, user, broker=power.intermediary, day=power.valid_from)
