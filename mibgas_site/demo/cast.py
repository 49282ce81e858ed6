"""The demo's companies and fees. All are made up; the numbers only have the right check digits."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from django.core.files.base import ContentFile
from stdnum.es import cif
from stdnum.eu import eic

from agents.admission import take_over
from agents.applications import opening, review
from agents.applications.models import Item
from agents.details import AgentDetails
from agents.models import Agent
from agents.registration import register_applicant
from common.errors import Refused
from common.pdf import render_pdf
from invoicing.fees import set_fee
from invoicing.models import Fee

SEGMENT = "futures"


def _company(name: str, number: int, town: str, postcode: str, vat_id: str = "") -> AgentDetails:
    word = name.split()[1].rstrip(",")
    eic_stem, tax_stem = f"21XDEMO{word.upper():-<8}", f"B{number:07}"
    return AgentDetails(
        name=name,
        eic=eic_stem + eic.calc_check_digit(eic_stem),
        vat_id=vat_id or f"ES{tax_stem}{cif.calc_check_digits(tax_stem)[0]}",
        address=f"Rue de l'Exemple, {number}" if vat_id else f"Calle del Ejemplo, {number}",
        postcode=postcode,
        town=town,
        province="" if vat_id else town,
        country=vat_id[:2] or "ES",
        email=f"office@{word.lower()}.example",
    )


# A person can sign in for each of these, by this name. Once the history is made, only that person trades for it.
VISITORS = {
    "alder": _company("Example Alder Gas, S.L.", 11, "Madrid", "28001"),
    "birch": _company("Example Birch Energía, S.L.", 12, "Sevilla", "41001"),
    "cedar": _company("Example Cedar Trading, S.L.", 13, "Zaragoza", "50001"),
    "dogwood": _company("Example Dogwood Gaz SAS", 14, "Lyon", "69001", vat_id="FR12000000000"),
}
SIMULATED = [
    _company("Example Elm Markets, S.L.", 15, "Barcelona", "08001"),
    _company("Example Fir Commodities, S.L.", 16, "Valencia", "46001"),
]
APPLICANT = _company("Example Ginkgo Supply, S.L.", 17, "Murcia", "30001")

EXAMPLE_FEES = {
    Fee.Kind.REGISTRATION: Decimal("1000.00"),
    Fee.Kind.PARTICIPATION: Decimal("500.00"),
    Fee.Kind.TRADING: Decimal("0.01"),
    Fee.Kind.OTC: Decimal("0.005"),
}


def admit_agents(since: date, segments: Iterable[str] = (SEGMENT,)) -> list[Agent]:
    companies = [*VISITORS.values(), *SIMULATED]
    known = Agent.objects.in_bulk([company.eic for company in companies], field_name="eic")
    return [known.get(company.eic) or take_over(None, company, segments, since) for company in companies]


def add_applicant() -> None:
    """A visitor is left to check its two documents, record its fee and admit it."""
    if Agent.objects.filter(eic=APPLICANT.eic).exists():
        return
    agent = register_applicant(None, APPLICANT)
    application = opening.open_application(None, agent, [SEGMENT], "Example Contact", "contact@ginkgo.example")
    for item in Item.GAS_MARKET, Item.ACCREDITED, Item.CLEARING:
        review.confirm(None, application, item, "Made up for the demo")
    # Without Pango there are no PDFs, and the visitor uploads files of its own.
    with suppress(Refused):
        for item in Item.POWERS, Item.CONTRACT:
            pdf = render_pdf("agents/applications/example_pdf.html", {"title": item.label, "agent": agent})
            opening.attach(None, application, item, ContentFile(pdf, f"example-{item}.pdf"))


def set_example_fees(since: date, segment: str = SEGMENT) -> None:
    if Fee.objects.filter(segment=segment).exists():
        return
    notified_on = since - timedelta(days=45)
    for kind, amount in EXAMPLE_FEES.items():
        if kind != Fee.Kind.REGISTRATION or segment == SEGMENT:
            set_fee(None, kind=kind, segment=segment, amount=amount, valid_from=since, notified_on=notified_on)


def simulated_agent_ids() -> list[int]:
    agents = Agent.objects.filter(eic__in=[company.eic for company in SIMULATED])
    return list(agents.order_by("pk").values_list("pk", flat=True))
