"""The demo's representative entity, which acts for two agents."""

from django.core.files.base import ContentFile
from stdnum.eu import eic

from agents.intermediaries import add_representative_entity, grant_power
from agents.models import Agent, Intermediary
from common import clock
from common.errors import Refused
from common.pdf import render_pdf
from mibgas_site.demo.cast import VISITORS

EIC_STEM = "21XDEMOJUNIPER-"
EIC = EIC_STEM + eic.calc_check_digit(EIC_STEM)
CLIENTS = [VISITORS["cedar"].eic, VISITORS["dogwood"].eic]


def the_representative() -> Intermediary:
    """Made when first asked for."""
    representative = Intermediary.objects.filter(eic=EIC).first()
    if representative is None:
        representative = add_representative_entity(
            None, "Example Juniper Services, S.L.", EIC, "office@juniper.example"
        )
        for agent in Agent.objects.filter(eic__in=CLIENTS, status=Agent.Status.ADMITTED):
            grant_power(None, representative, agent, clock.today(), upload=_power_of_attorney(agent))
    return representative


def _power_of_attorney(agent: Agent) -> ContentFile:
    try:
        pdf = render_pdf("agents/applications/example_pdf.html", {"title": "Power of attorney", "agent": agent})
    except Refused:
        # Without Pango there are no PDFs, but a power needs a file.
        pdf = b"%PDF-1.4\n%%EOF\n"
    return ContentFile(pdf, "example-power.pdf")
