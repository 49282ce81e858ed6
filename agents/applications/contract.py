"""The adhesion contract, filled in for one application (rule 2.2.2)."""

from django.http import HttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from agents.applications.models import Application
from agents.countries import country_name
from common import instance
from common.pdf import render_pdf
from products.venues import all_segments


def contract_download(application: Application) -> HttpResponse:
    """In the applicant's language whoever asks, so that staff see the text that is signed."""
    with translation.override(application.agent.language or translation.get_language()):
        return _download(application)


def _download(application: Application) -> HttpResponse:
    operator = instance.require_operator()
    context = {
        "application": application,
        "agent": application.agent,
        "country": country_name(application.agent.country),
        "operator": operator,
        "parties": [operator.name, application.agent.name],
        "segments": [all_segments().get(code, code) for code in application.segments],
        "is_test": instance.is_test(),
    }
    name = f"adhesion-contract-{application.reference}.pdf"
    headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "no-store"}
    pdf = render_pdf("agents/applications/contract_pdf.html", context)
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
