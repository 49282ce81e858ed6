"""Opening an application, and what the applicant adds to it."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.core.validators import validate_email
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from agents.applications import checklist, letters
from agents.applications.models import Application, Attachment, Remark
from agents.details import AgentDetails, clean_details
from agents.models import Agent
from agents.registration import clean_segments, request_segments
from common import audit, clock, documents
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

MOST_ATTACHMENTS = 20
MOST_REMARKS = 100


@back_office_transaction()
def open_application(
    user: User | None, agent: Agent, segments: Iterable[str], contact_name: str = "", contact_email: str = ""
) -> Application:
    """For a company in the register. An admitted agent needs no contact, because it has the portal."""
    agent.refresh_from_db()
    if checklist.open_application_of(agent):
        raise Refused("already_applied", _("%s has an open application already.") % agent)
    clean_details(AgentDetails.of(agent), complete=True)
    application = Application(agent=agent, opened_at=clock.now())
    if agent.status != Agent.Status.ADMITTED:
        _set_contact(application, contact_name, contact_email)
    if agent.status == Agent.Status.REFUSED:
        agent.status = Agent.Status.APPLICANT
        agent.save(update_fields=["status"])
    _set_segments(user, application, segments)
    audit.record(user, "application.opened", agent, application=application.pk, segments=application.segments)
    letters.to_applicant(
        application,
        gettext_lazy("Your application is open. Next, sign the adhesion contract and upload it with the powers."),
    )
    letters.to_staff(application, gettext_lazy("New application"))
    return application


@back_office_transaction()
def change_segments(user: User | None, application: Application, segments: Iterable[str]) -> None:
    checklist.require_open(application)
    _set_segments(user, application, segments)
    details = {"application": application.pk, "segments": application.segments}
    audit.record(user, "application.segments_changed", application.agent, **details)


@back_office_transaction()
def change_contact(user: User | None, application: Application, name: str, email: str) -> None:
    checklist.require_open(application)
    if application.agent.status == Agent.Status.ADMITTED:
        raise Refused("has_portal", _("An admitted agent follows its application in the portal."))
    _set_contact(application, name, email)
    application.save()
    audit.record(user, "application.contact_changed", application.agent, application=application.pk)
    letters.to_applicant(application, gettext_lazy("You are now the contact for this application."))


@back_office_transaction()
def attach(user: User | None, application: Application, kind: str, upload: File) -> Attachment:
    checklist.require_open(application)
    if kind not in Attachment.Kind.values:
        raise BadFields({"kind": _("Say which document this is.")})
    by_staff = user is not None and user.is_staff
    if not by_staff and application.attachments.count() >= MOST_ATTACHMENTS:
        raise Refused("too_many_documents", _("You can upload %d documents. Write to us for more.") % MOST_ATTACHMENTS)
    document = documents.store(user, upload)
    attachment = application.attachments.create(
        kind=kind, document=document, covers=checklist.scope_of(application, kind)
    )
    details = {"application": application.pk, "kind": kind, "sha256": document.sha256}
    audit.record(user, "application.document_added", application.agent, **details)
    if not by_staff:
        _hand_to_staff(application)
    return attachment


@back_office_transaction()
def answer(user: User | None, application: Application, text: str) -> None:
    checklist.require_open(application)
    if application.remarks.count() >= MOST_REMARKS:
        raise Refused("too_many_remarks", _("This application takes no more messages. Write to us by mail."))
    add_remark(application, text, from_staff=False)
    audit.record(user, "application.answered", application.agent, application=application.pk)
    _hand_to_staff(application)


def add_remark(application: Application, text: str, *, from_staff: bool) -> Remark:
    if not text.strip():
        raise BadFields({"text": _("Write a message.")})
    return application.remarks.create(text=text.strip(), from_staff=from_staff, written_at=clock.now())


def _hand_to_staff(application: Application) -> None:
    if application.awaits_applicant:
        application.awaits_applicant = False
        application.save(update_fields=["awaits_applicant"])
        letters.to_staff(application, gettext_lazy("An applicant has answered"))


def _set_contact(application: Application, name: str, email: str) -> None:
    if not name.strip():
        raise BadFields({"contact_name": _("This is required.")})
    try:
        validate_email(email)
    except ValidationError as error:
        raise BadFields({"contact_email": " ".join(error.messages)}) from error
    application.contact_name, application.contact_email = " ".join(name.split()), email.lower()


def _set_segments(user: User | None, application: Application, segments: Iterable[str]) -> None:
    agent = application.agent
    if not (wanted := clean_segments(segments)):
        raise BadFields({"segments": _("Choose at least one segment (rule 2.2.2).")})
    if held := agent.segments.filter(segment__in=wanted, withdrawn_on=None).exclude(admitted_on=None).first():
        raise BadFields({"segments": _("The agent is already admitted to: %s.") % held})
    agent.segments.filter(admitted_on=None).exclude(segment__in=wanted).delete()
    request_segments(user, agent, wanted)
    application.segments = wanted
    application.save()
