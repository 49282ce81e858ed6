"""Each holder's category, as the participant or staff declare it."""

from django.utils.translation import gettext as _
from stdnum import lei

from agents.access import Actor
from agents.models import SegmentAdmission
from clearing.position_reports.models import OWN, Category, HolderDeclaration
from clearing.position_reports.segments import reported_segments, require_may_report
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

LEI_LENGTH = 20


def categories(agent_id: int | None = None) -> dict[tuple[int, str], str]:
    """Those in force, by participant and client."""
    declared = HolderDeclaration.objects.filter(agent_id=agent_id) if agent_id else HolderDeclaration.objects.all()
    return {(each.agent_id, each.client): each.category for each in declared.order_by("pk")}


def checked_client(client: str) -> str:
    client = lei.compact(client)
    if client != OWN and not (len(client) == LEI_LENGTH and client.isascii() and lei.is_valid(client)):
        raise BadFields({"client": _("This is not an LEI: 20 letters and digits, of which the last two check it.")})
    return client


def user_of(actor: Actor) -> User | None:
    return User.objects.filter(pk=actor.user_id).first() if actor.user_id else None


def declare_own(actor: Actor, category: str, client: str = OWN) -> HolderDeclaration:
    require_may_report(actor)
    return declare(user_of(actor), actor.agent_id, category, client)


@back_office_transaction()
def declare(user: User | None, agent_id: int, category: str, client: str = OWN) -> HolderDeclaration:
    client = checked_client(client)
    if category not in Category.values:
        raise BadFields({"category": _("Choose from: %s.") % ", ".join(Category.values)})
    require_participant(agent_id, reported_segments())
    declaration = HolderDeclaration.objects.create(
        agent_id=agent_id, client=client, category=category, declared_at=clock.now(), declared_by=user
    )
    audit.record(user, "positions.category_declared", declaration, category=category)
    return declaration


def require_participant(agent_id: int, segments: list[str]) -> None:
    if not SegmentAdmission.objects.filter(agent_id=agent_id, segment__in=segments, admitted_on__isnull=False).exists():
        raise Refused("not_a_participant", _("The company is not admitted to a segment whose positions are reported."))
