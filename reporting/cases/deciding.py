"""The decision that ends a case, and the record that its report was sent (rule 1.4)."""

import hashlib
from datetime import date

from django.utils.translation import gettext as _

from common import clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.cases import report
from reporting.cases.investigation import require_undecided
from reporting.cases.models import Case, CaseDecision, CaseReport, CaseSubmission, Verdict
from reporting.surveillance import trail


@back_office_transaction()
def decide(user: User | None, case: Case, verdict: Verdict, reasons: str, authority: str = "") -> None:
    """The report is made under the same lock, so it holds exactly the file that was decided on."""
    require_undecided(case)
    if not reasons.strip():
        raise BadInput(_("Give the reasons for the decision."))
    if verdict != Verdict.REPORT:
        authority = ""
    elif not authority.strip():
        raise BadInput(_("Name the authority that the report is for."))
    CaseDecision.objects.create(
        case_id=case.pk, at=clock.now(), by=user, verdict=verdict, reasons=reasons, authority=authority
    )
    pdf = report.render(Case.objects.get(pk=case.pk))
    CaseReport.objects.create(case=case, content=pdf)
    trail.record(user, "case.decided", case, verdict=verdict, report_sha256=hashlib.sha256(pdf).hexdigest())


@back_office_transaction()
def note_sent(user: User | None, case: Case, sent_on: date, receipt: str = "") -> None:
    case = Case.objects.get(pk=case.pk)
    if not case.is_to_be_sent:
        raise Refused("nothing_to_send", _("This case has no report that waits to be sent."))
    if not clock.day_of(case.decision.at) <= sent_on <= clock.today():
        raise BadInput(_("The day of sending must lie between the decision and today."))
    CaseSubmission.objects.create(case=case, at=clock.now(), by=user, sent_on=sent_on, receipt=receipt)
    trail.record(user, "case.sent", case, sent_on=sent_on)
