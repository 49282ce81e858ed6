"""What an application has met and what is still open. Nothing here writes."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from agents.applications.models import Application, Attachment, Confirmation, Item, RegistrationPayment
from agents.models import Agent
from common.errors import Refused
from products.venues import segments_with

FEE = "fee"
NEEDS_DOCUMENT = (Item.POWERS, Item.CONTRACT)


@dataclass(frozen=True)
class Line:
    item: str
    label: str
    met: bool
    lacks_document: bool = False
    confirmation: Confirmation | None = None
    payment: RegistrationPayment | None = None


def scope_of(application: Application, item: str) -> list[str]:
    """What an item is verified for. If one of these changes, the item is open again."""
    agent = application.agent
    segments = application.segments if item in (Item.CONTRACT, Item.CLEARING) else []
    return [agent.name, agent.eic, agent.vat_id, *segments]


def has_document(application: Application, item: str) -> bool:
    """A contract must name the company and the segments as they now are."""
    return any(
        each.kind == item and (item != Attachment.Kind.CONTRACT or each.covers == scope_of(application, item))
        for each in application.attachments.all()
    )


def owes_fee(agent: Agent) -> bool:
    """The fee is paid once, so never by a company that has been an agent."""
    has_been_admitted = agent.segments.exclude(admitted_on=None).exists()
    return not has_been_admitted and not RegistrationPayment.objects.filter(agent=agent).exists()


def items_for(application: Application) -> list[Item]:
    """Whoever will only trade bilaterally needs no gas market, technical manager or clearing."""
    only_bilateral = bool(application.segments) and set(application.segments) <= set(segments_with("bilateral"))
    return list(NEEDS_DOCUMENT if only_bilateral else Item)


def lines_of(application: Application) -> list[Line]:
    valid = {each.item: each for each in application.confirmations.all()}
    lines = []
    for item in items_for(application):
        confirmation = valid.get(item)
        if confirmation and application.is_open and confirmation.covers != scope_of(application, item):
            confirmation = None
        lacks_document = item in NEEDS_DOCUMENT and not confirmation and not has_document(application, item)
        lines.append(Line(item.value, str(item.label), confirmation is not None, lacks_document, confirmation))
    payment = RegistrationPayment.objects.filter(agent=application.agent).first()
    return [*lines, Line(FEE, _("Registration fee paid"), not owes_fee(application.agent), payment=payment)]


def open_items(application: Application) -> list[str]:
    return [line.label for line in lines_of(application) if not line.met]


def open_application_of(agent: Agent) -> Application | None:
    return Application.objects.filter(agent=agent, status=Application.Status.OPEN).first()


def require_open(application: Application) -> None:
    """Call it under the lock: it reads the application afresh."""
    application.refresh_from_db()
    application.agent.refresh_from_db()
    if not application.is_open:
        raise Refused("application_closed", _("This application has been decided already."))


def require_complete(agent: Agent) -> Application:
    application = open_application_of(agent)
    if application is None:
        raise Refused("checklist_open", _("%s has no open application, so nothing is verified (rule 2.2.2).") % agent)
    if items := open_items(application):
        raise Refused("checklist_open", _("Still open on the checklist (rule 2.2.2): %s.") % "; ".join(items))
    return application
