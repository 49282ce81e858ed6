"""What staff do with an application, short of admitting it."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.applications import checklist, letters
from agents.applications.models import Application, Confirmation, Item
from agents.applications.opening import add_remark
from agents.models import Agent
from common import audit, clock
from common.errors import BadFields, BadInput, Refused
from common.language.wording import worded
from common.locking import back_office_transaction
from common.models import User


@back_office_transaction()
def confirm(user: User | None, application: Application, item: str, evidence: str = "") -> None:
    checklist.require_open(application)
    if item not in Item.values:
        raise BadInput(_("The checklist has no item “%s” to confirm.") % item)
    if item in checklist.NEEDS_DOCUMENT and not checklist.has_document(application, item):
        raise Refused("document_missing", _("This has not been uploaded yet: %s.") % Item(item).label)
    facts = {"covers": checklist.scope_of(application, item), "evidence": evidence}
    Confirmation.objects.update_or_create(
        application=application, item=item, defaults=facts | {"confirmed_by": user, "confirmed_at": clock.now()}
    )
    audit.record(user, "application.item_confirmed", application.agent, application=application.pk, item=item)


@back_office_transaction()
def reopen(user: User | None, application: Application, item: str) -> None:
    checklist.require_open(application)
    if application.confirmations.filter(item=item).delete()[0]:
        audit.record(user, "application.item_reopened", application.agent, application=application.pk, item=item)


@back_office_transaction()
def ask_for_more(user: User | None, application: Application, text: str) -> None:
    checklist.require_open(application)
    remark = add_remark(application, text, from_staff=True)
    application.awaits_applicant = True
    application.save(update_fields=["awaits_applicant"])
    audit.record(user, "application.more_asked", application.agent, application=application.pk)
    letters.to_applicant(application, worded(gettext_noop("We need more from you:\n\n%s"), remark.text))


@back_office_transaction()
def refuse(user: User | None, application: Application, reason: str) -> None:
    """An agent that is refused a further segment keeps those that it has."""
    checklist.require_open(application)
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    application.status, application.refusal_reason = Application.Status.REFUSED, reason.strip()
    application.decided_at = clock.now()
    application.save()
    agent = application.agent
    agent.segments.filter(admitted_on=None).delete()
    if agent.status == Agent.Status.APPLICANT:
        agent.status = Agent.Status.REFUSED
        agent.save(update_fields=["status"])
    audit.record(user, "application.refused", agent, application=application.pk)
    letters.to_applicant(
        application, worded(gettext_noop("Your application is refused, for this reason:\n\n%s"), reason.strip())
    )
