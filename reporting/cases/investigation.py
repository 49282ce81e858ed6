"""Opening a case and adding to its file. All is noted in the supervision's own trail, none in the shared one."""

from collections.abc import Iterable
from datetime import date

from django.core.files.base import File
from django.utils.translation import gettext as _

from agents.models import Agent
from common import clock, documents
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.models import Contract
from reporting.cases.models import AlertOutcome, Case, CaseDecision, CaseDocument, CaseNote
from reporting.surveillance import trail
from reporting.surveillance.models import SurveillanceAlert


@back_office_transaction()
def open_case(
    user: User | None,
    title: str,
    suspicion: str,
    agents: Iterable[Agent] = (),
    contract: Contract | None = None,
    day: date | None = None,
) -> Case:
    if not (title.strip() and suspicion.strip()):
        raise BadInput(_("A new case needs a title and the grounds for suspicion."))
    case = Case.objects.create(at=clock.now(), by=user, title=title, suspicion=suspicion, contract=contract, day=day)
    case.agents.add(*agents)
    trail.record(user, "case.opened", case)
    return case


@back_office_transaction()
def open_from_alert(user: User | None, alert: SurveillanceAlert, title: str, suspicion: str) -> Case:
    case = open_case(user, title, suspicion, contract=alert.contract, day=alert.day)
    attach_alert(user, case, alert)
    return case


@back_office_transaction()
def attach_alert(user: User | None, case: Case, alert: SurveillanceAlert) -> None:
    require_undecided(case)
    _require_no_case(alert)
    AlertOutcome.objects.update_or_create(alert=alert, defaults={"case": case, "at": clock.now(), "by": user})
    case.agents.add(*alert.agents)
    trail.record(user, "case.alert_attached", case, alert=alert.pk)


@back_office_transaction()
def dismiss_alert(user: User | None, alert: SurveillanceAlert, reason: str) -> None:
    if not reason.strip():
        raise BadInput(_("Say why the alert is dismissed."))
    _require_no_case(alert)
    if AlertOutcome.objects.filter(alert=alert).exists():
        raise Refused("already_dismissed", _("This alert has already been dismissed."))
    AlertOutcome.objects.create(alert=alert, reason=reason, at=clock.now(), by=user)
    trail.record(user, "alert.dismissed", alert)


@back_office_transaction()
def add_agent(user: User | None, case: Case, agent: Agent) -> None:
    require_undecided(case)
    case.agents.add(agent)
    trail.record(user, "case.agent_added", case, agent=agent.pk)


@back_office_transaction()
def add_note(user: User | None, case: Case, text: str, in_report: bool = False) -> CaseNote:
    """Also after the decision, for what the authority answers."""
    if not text.strip():
        raise BadInput(_("The note is empty."))
    if in_report:
        require_undecided(case)
    note = case.notes.create(at=clock.now(), by=user, text=text, in_report=in_report)
    trail.record(user, "case.note_added", case, note=note.pk)
    return note


@back_office_transaction()
def add_document(user: User | None, case: Case, description: str, upload: File) -> CaseDocument:
    require_undecided(case)
    file = documents.checked(upload)
    document = case.documents.create(at=clock.now(), by=user, description=description, **file._asdict())
    trail.record(user, "case.document_added", case, sha256=document.sha256)
    return document


def require_undecided(case: Case) -> None:
    if CaseDecision.objects.filter(case=case).exists():
        raise Refused("case_decided", _("This case has been decided. Open a new one for new evidence."))


def _require_no_case(alert: SurveillanceAlert) -> None:
    if case := Case.objects.filter(outcomes__alert=alert).first():
        raise Refused("alert_in_case", _("This alert is already in case %(case)s.") % {"case": case.reference})
