"""What one row of a file does to the register, and the row that an agent gives in return."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Literal, Self

from django.utils.translation import gettext as _

from agents.admission import held_segments, take_over
from agents.details import AgentDetails
from agents.models import Agent
from agents.registration import change_details, clean_segments, register_applicant, request_segments
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

Outcome = Literal["new", "changed", "unchanged"]


@dataclass(frozen=True)
class RegisterRow:
    details: AgentDetails
    segments: tuple[str, ...] = ()
    admitted_on: date | None = None

    @classmethod
    def of(cls, agent: Agent) -> Self:
        """An applicant with the segments that it asks for; an agent with those it holds, and its first admission."""
        places = agent.segments.all()
        first = min((place.admitted_on for place in places if place.admitted_on), default=None)
        segments = held_segments(agent) if first else {place.segment for place in places}
        return cls(AgentDetails.of(agent), tuple(sorted(segments)), first)


@back_office_transaction()
def enter_row(user: User | None, row: RegisterRow, *, overwrite: bool = True) -> Outcome:
    """An empty cell never erases. Without `overwrite`, as for ENTSO-E's list, a known company is left as it is."""
    agent = Agent.objects.filter(eic="".join(row.details.eic.split()).upper()).first()
    if agent is None:
        if row.admitted_on:
            take_over(user, row.details, row.segments, row.admitted_on)
        else:
            register_applicant(user, row.details, row.segments)
        return "new"
    if not overwrite:
        return "unchanged"
    before = RegisterRow.of(agent)
    _refuse_change_of_admission(before, row)
    given = {name: value for name, value in asdict(row.details).items() if value.strip()}
    change_details(user, agent, replace(before.details, **given))
    if not before.admitted_on:
        request_segments(user, agent, row.segments)
    if RegisterRow.of(agent) == before:
        return "unchanged"
    if user is not None and not user.has_perm("agents.change_agent"):
        raise Refused("change_not_permitted", _("You lack the permission to change an agent’s details."), status=403)
    return "changed"


def _refuse_change_of_admission(known: RegisterRow, row: RegisterRow) -> None:
    if row.admitted_on and not known.admitted_on:
        raise BadFields(
            {"admitted_on": _("This company is an applicant here, and a file cannot admit it (rule 2.2.2).")}
        )
    if row.admitted_on and row.admitted_on != known.admitted_on:
        raise BadFields(
            {"admitted_on": _("This agent was admitted on %s; a file cannot change that.") % known.admitted_on}
        )
    if known.admitted_on and (further := set(clean_segments(row.segments)) - set(known.segments)):
        problem = _("This agent is not admitted to %s, and a file cannot admit it (rule 2.2.2).")
        raise BadFields({"segments": problem % ", ".join(sorted(further))})
