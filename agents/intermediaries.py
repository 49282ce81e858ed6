"""Representatives and brokers, and the powers that agents give them (rules 1.2 and 2.2.4)."""

from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right, owned_by
from agents.identifiers import clean_eic
from agents.messaging import Topic, notify
from agents.models import Agent, Intermediary, Membership, Power
from agents.representation.models import SupportingDocument
from agents.users import set_roles
from common import audit, clock, documents
from common.errors import BadFields, Refused
from common.language.wording import worded
from common.locking import back_office_transaction
from common.mail import send_mail
from common.models import User

GRANTED_TO_BROKER = gettext_noop(
    "%(holder)s may register OTC trades for you from %(day)s. Each needs your confirmation."
)
GRANTED_TO_REPRESENTATIVE = gettext_noop(
    "%(holder)s may act in your name from %(day)s. You answer for all that it does on the market (rule 2.2.4)."
)
REVOKED = gettext_noop("The power that you gave %(holder)s from %(day)s has been revoked.")


def add_broker(user: User | None, name: str, eic: str, email: str = "") -> Intermediary:
    return _add_company(user, "broker.added", Intermediary.Kind.BROKER, name, eic, email)


def add_representative_entity(user: User | None, name: str, eic: str, email: str = "") -> Intermediary:
    return _add_company(user, "representative.added", Intermediary.Kind.ENTITY, name, eic, email)


@back_office_transaction()
def add_representing_agent(user: User | None, agent: Agent) -> Intermediary:
    _require_admitted(agent, _("A company that is not an admitted agent registers as a representative entity."))
    if Intermediary.objects.filter(Q(agent=agent) | Q(eic=agent.eic)).exists():
        raise BadFields({"agent": _("%s is already a representative or a broker.") % agent})
    representative = Intermediary.objects.create(
        kind=Intermediary.Kind.AGENT, agent=agent, name=agent.name, eic=agent.eic, email=agent.email
    )
    audit.record(user, "representative.added", representative)
    return representative


@back_office_transaction()
def _add_company(user: User | None, action: str, kind: str, name: str, eic: str, email: str) -> Intermediary:
    try:
        eic = clean_eic(eic)
    except ValidationError as error:
        raise BadFields({"eic": " ".join(error.messages)}) from error
    if (
        holder := Intermediary.objects.filter(eic=eic).first()
        or Agent.objects.filter(eic=eic, status="admitted").first()
    ):
        raise BadFields({"eic": _("%s already has this EIC.") % holder})
    company = Intermediary.objects.create(kind=kind, name=name, eic=eic, email=email)
    audit.record(user, action, company)
    return company


@back_office_transaction()
def appoint(user: User | None, representative: Intermediary, person: User, roles: Iterable[str]) -> None:
    """Let a user of a representing agent act, with the same sign-in, for the agents that it represents."""
    own = Membership.objects.filter(user=person, agent=representative.agent).first() if representative.agent else None
    if own is None or not own.roles:
        raise BadFields({"person": _("This is not a user of %s.") % representative})
    membership, _created = Membership.objects.get_or_create(user=person, intermediary=representative)
    set_roles(user, membership, roles)


@back_office_transaction()
def file_document(user: User | None, intermediary: Intermediary, title: str, upload: File) -> SupportingDocument:
    filed = intermediary.documents.create(title=title, document=documents.store(user, upload))
    audit.record(user, "intermediary.document_filed", intermediary, sha256=filed.document.sha256)
    return filed


@back_office_transaction()
def grant_power(
    user: User | None,
    intermediary: Intermediary,
    agent: Agent,
    valid_from: date,
    valid_until: date | None = None,
    upload: File | None = None,
) -> Power:
    _require_admitted(agent, _("Only an admitted agent can give a power (rule 2.2.2)."))
    if intermediary.agent:
        _require_admitted(intermediary.agent, _("%s is no longer an agent, so it can represent none.") % intermediary)
    if intermediary.agent == agent:
        raise BadFields({"agent": _("An agent cannot represent itself.")})
    if upload is None and not intermediary.is_broker:
        raise BadFields({"upload": _("A representative must show its power of attorney (rule 2.2.4).")})
    if valid_from < clock.today():
        raise BadFields({"valid_from": _("A power cannot begin in the past.")})
    if valid_until and valid_until < valid_from:
        raise BadFields({"valid_until": _("The last day is before the first.")})
    others = intermediary.powers.filter(agent=agent, revoked_at=None, valid_from__lte=valid_until or date.max)
    if others.filter(Q(valid_until=None) | Q(valid_until__gte=valid_from)).exists():
        raise Refused("power_overlaps", _("%s has already given a power for some of those days.") % agent, status=409)
    power = intermediary.powers.create(
        agent=agent,
        valid_from=valid_from,
        valid_until=valid_until,
        document=None if upload is None else documents.store(user, upload),
    )
    audit.record(user, "power.granted", power, valid_from=valid_from, valid_until=valid_until)
    template = GRANTED_TO_BROKER if intermediary.is_broker else GRANTED_TO_REPRESENTATIVE
    notify(agent.pk, Topic.MARKET, template, user, holder=intermediary, day=valid_from)
    _tell_holder(power, gettext_noop("The power that %(agent)s gave you is recorded, and begins on %(day)s."))
    return power


@back_office_transaction()
def revoke_power(user: User | None, power: Power) -> None:
    """Orders entered under the power stay: they are the agent's."""
    if Power.objects.filter(pk=power.pk, revoked_at=None).update(revoked_at=clock.now()):
        audit.record(user, "power.revoked", power)
        notify(power.agent_id, Topic.MARKET, REVOKED, user, holder=power.intermediary, day=power.valid_from)
        _tell_holder(power, gettext_noop("The power that %(agent)s gave you from %(day)s has been revoked."))


def revoke_own_power(actor: Actor, power_id: int) -> None:
    if not actor.may(Right.ADMINISTER):
        raise Refused("permission_denied", _("Only the agent’s administrator revokes a power."), status=403)
    power = owned_by(actor, Power.objects.filter(pk=power_id)).first()
    if power is None:
        raise Refused("not_found", _("The agent has given no such power."), status=404)
    revoke_power(User.objects.filter(pk=actor.user_id or 0).first(), power)


def _require_admitted(agent: Agent, otherwise: str) -> None:
    if not Agent.objects.filter(pk=agent.pk, status=Agent.Status.ADMITTED).exists():
        raise Refused("not_admitted", otherwise)


def _tell_holder(power: Power, template: str) -> None:
    holder = power.intermediary.agent or power.intermediary
    if holder.email:
        text = worded(template, agent=power.agent, day=power.valid_from)
        language = (power.intermediary.agent or power.agent).spoken_language
        send_mail(holder.email, worded(gettext_noop("Power from %s"), power.agent), text, language=language)
