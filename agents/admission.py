"""Making a company an agent (rule 2.2.2)."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import date, timedelta

from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from agents.applications import checklist
from agents.applications.closing import close_as_admitted
from agents.applications.models import Application
from agents.applications.signals import agent_admitted
from agents.details import AgentDetails, clean_details
from agents.models import Agent, Portfolio, SegmentAdmission
from agents.registration import clean_segments, refuse_known_eic
from common import audit, clock, four_eyes
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

FIRST_PORTFOLIO = "main"
# Further ahead than this, a date is taken for a slip of the keyboard.
LONGEST_NOTICE = timedelta(days=366)


@back_office_transaction()
def admit(user: User | None, agent: Agent, effective_on: date, segments: Iterable[str] | None = None) -> None:
    """Admit a company whose checklist is complete. Without `segments`, to all that it applied for.

    A member of staff reaches this through `propose_admission`, which asks for the second pair of eyes.
    """
    agent.refresh_from_db()
    clean_details(AgentDetails.of(agent), complete=True)
    if not clock.today() <= effective_on <= clock.today() + LONGEST_NOTICE:
        raise BadFields({"effective_on": _("An admission takes effect today or within the next year.")})
    application = checklist.require_complete(agent)
    granted = clean_segments(application.segments if segments is None else segments)
    if unsigned := sorted(set(granted) - set(application.segments)):
        raise BadFields({"segments": _("The adhesion contract does not name: %s.") % ", ".join(unsigned)})
    _enter_segments(agent, granted, effective_on)
    audit.record(user, "agent.admitted", agent, segments=granted, effective_on=effective_on)
    close_as_admitted(user, application, granted, effective_on)
    agent_admitted.send(Agent, agent=agent, segments=granted, effective_on=effective_on, taken_over=False, user=user)


@four_eyes.guarded("agent.admit", permission="agents.admit_agent")
def admit_application(
    user: User | None, application: Application, effective_on: str, segments: list[str], state: str
) -> None:
    checklist.require_open(application)
    if state != _state_of(application):
        detail = _("The company or its contact has changed since this was proposed. Decline it and propose again.")
        raise Refused("application_changed", detail)
    admit(user, application.agent, date.fromisoformat(effective_on), segments)


def propose_admission(user: User | None, application: Application, effective_on: date, segments: list[str]) -> bool:
    """True if the company is admitted; False if that now waits for a second person."""
    facts = {"agent": application.agent, "segments": ", ".join(segments), "day": effective_on}
    summary = _("Admit %(agent)s to %(segments)s from %(day)s") % facts
    return admit_application.submit(
        user, application, summary, effective_on=effective_on, segments=segments, state=_state_of(application)
    )


def _state_of(application: Application) -> str:
    """Who is admitted, and who gets the sign-in. A digest, because a proposal is kept for good."""
    agent = application.agent
    return salted_hmac("admission", repr([agent.name, agent.eic, agent.vat_id, application.contact_email])).hexdigest()


@back_office_transaction()
def take_over(user: User | None, details: AgentDetails, segments: Iterable[str], admitted_on: date) -> Agent:
    """Enter an agent that an earlier register admitted. It never admits a company that is known here."""
    if user is not None and not user.has_perm("agents.take_over_agent"):
        detail = _("You lack the permission to take over admitted agents from an earlier register.")
        raise Refused("take_over_not_permitted", detail, status=403)
    details, granted = clean_details(details, complete=True), _at_least_one(segments)
    refuse_known_eic(details.eic)
    agent = Agent.objects.create(**asdict(details), status=Agent.Status.ADMITTED)
    _give_places(agent, granted, admitted_on)
    Portfolio.objects.create(agent=agent, name=FIRST_PORTFOLIO)
    audit.record(user, "agent.taken_over", agent, eic=agent.eic, segments=granted, admitted_on=admitted_on)
    agent_admitted.send(Agent, agent=agent, segments=granted, effective_on=admitted_on, taken_over=True, user=user)
    return agent


def held_segments(agent: Agent) -> set[str]:
    return {place.segment for place in agent.segments.all() if place.admitted_on and not place.withdrawn_on}


def _at_least_one(segments: Iterable[str]) -> list[str]:
    granted = clean_segments(segments)
    if not granted:
        raise BadFields({"segments": _("An agent is admitted to at least one segment (rule 2.2.2).")})
    return granted


def _give_places(agent: Agent, segments: list[str], start: date) -> None:
    SegmentAdmission.objects.bulk_create(
        SegmentAdmission(agent=agent, segment=segment, admitted_on=start) for segment in segments
    )


def _enter_segments(agent: Agent, segments: Iterable[str], start: date) -> None:
    granted = _at_least_one(segments)
    if held := held_segments(agent).intersection(granted):
        raise BadFields({"segments": _("The agent is already admitted to: %s.") % ", ".join(sorted(held))})
    agent.segments.filter(admitted_on=None, segment__in=granted).delete()
    _give_places(agent, granted, start)
    if not agent.portfolios.exists():
        Portfolio.objects.create(agent=agent, name=FIRST_PORTFOLIO)
    agent.status = Agent.Status.ADMITTED
    agent.save(update_fields=["status"])
