"""Entering companies in the register, and keeping their details."""

from collections.abc import Iterable
from dataclasses import asdict

from django.utils.translation import gettext as _

from agents.changes.record import save_change
from agents.details import AgentDetails, clean_details
from agents.models import Agent, SegmentAdmission
from common import audit
from common.errors import BadFields
from common.locking import back_office_transaction
from common.models import User
from products.venues import all_segments


@back_office_transaction()
def register_applicant(user: User | None, details: AgentDetails, segments: Iterable[str] = ()) -> Agent:
    details = clean_details(details)
    refuse_known_eic(details.eic)
    agent = Agent.objects.create(**asdict(details))
    audit.record(user, "agent.registered", agent, eic=agent.eic)
    request_segments(user, agent, segments)
    return agent


def request_segments(user: User | None, agent: Agent, segments: Iterable[str]) -> None:
    """Note the segments that the company asks to join, beside those that it has or has asked for."""
    if not (wanted := clean_segments(segments)):
        return
    with back_office_transaction():
        known = set(agent.segments.filter(withdrawn_on=None).values_list("segment", flat=True))
        if new := [segment for segment in wanted if segment not in known]:
            SegmentAdmission.objects.bulk_create(SegmentAdmission(agent=agent, segment=segment) for segment in new)
            audit.record(user, "agent.segments_requested", agent, segments=new)


@back_office_transaction()
def change_details(user: User | None, agent: Agent, details: AgentDetails) -> None:
    agent.refresh_from_db()
    admitted = agent.status != Agent.Status.APPLICANT
    old, new = asdict(AgentDetails.of(agent)), asdict(clean_details(details, complete=admitted))
    changed = [name for name in new if new[name] != old[name]]
    if not changed:
        return
    if "eic" in changed:
        if admitted:
            raise BadFields({"eic": _("An admitted agent keeps its EIC: its trades are reported under it.")})
        refuse_known_eic(new["eic"])
    if "country" in changed and agent.invoicing_address:
        raise BadFields({"country": _("The invoicing address is in the present country. Remove it first.")})
    save_change(user, agent, {name: new[name] for name in changed})


def clean_segments(segments: Iterable[str]) -> list[str]:
    wanted = sorted(set(segments))
    if unknown := [segment for segment in wanted if segment not in all_segments()]:
        problem = _("There is no segment “%(unknown)s”. The segments are: %(known)s.")
        raise BadFields({"segments": problem % {"unknown": unknown[0], "known": ", ".join(all_segments())}})
    return wanted


def refuse_known_eic(eic: str) -> None:
    if holder := Agent.objects.filter(eic=eic).values_list("name", flat=True).first():
        raise BadFields({"eic": _("%(eic)s is in the register already, as %(name)s.") % {"eic": eic, "name": holder}})
