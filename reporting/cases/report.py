"""A case's file, for its page and for the PDF."""

from typing import Any

from common import clock
from common.instance import is_test
from common.models import Operator
from common.pdf import render_pdf
from reporting.cases.models import Case, CaseReport
from reporting.surveillance.evidence import describe


def file_of(case: Case) -> dict[str, Any]:
    outcomes = case.outcomes.select_related("alert__contract", "alert__agent", "alert__other_agent")
    return {
        "case": case,
        "agents": case.agents.order_by("name"),
        "alerts": [(each.alert, describe(each.alert)) for each in outcomes.order_by("alert__at", "pk")],
        "documents": case.documents.defer("content").select_related("by").order_by("pk"),
        "notes": case.notes.select_related("by").order_by("pk"),
    }


def render(case: Case) -> bytes:
    context = file_of(case)
    context["notes"] = context["notes"].filter(in_report=True)
    context.update(operator=Operator.objects.first(), is_test_instance=is_test(), now=clock.now())
    return render_pdf("reporting/case_report.html", context)


def pdf_of(case: Case) -> bytes:
    """A draft until the decision, and from then on always the same bytes."""
    kept = CaseReport.objects.filter(case=case).first()
    return bytes(kept.content) if kept else render(case)
