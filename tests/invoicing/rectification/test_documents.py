"""Every kind of invoice, before the official schema and xmlsec1."""

from datetime import date
from decimal import Decimal

import pytest
from lxml import etree

from invoicing import facturae, issuing, tax
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice
from invoicing.rectification import drafting
from invoicing.rectification.rectify import rectify
from invoicing.registration_fee import billing
from invoicing.taxation.changes import set_override
from tests.invoicing.builders import AMERICAN, CANARIAN, FRENCH, fee
from tests.invoicing.rectification.conftest import October, cancel

pytestmark = pytest.mark.usefixtures("november", "no_pdf")
TODAY = date(2026, 11, 3)


@pytest.fixture
def checked(schema, xmlsec_accepts):
    official = schema()

    def check(invoice):
        content = bytes(invoice.files.xsig)
        official.assertValid(document := etree.fromstring(content))
        assert xmlsec_accepts(content)
        return document

    return check


@pytest.mark.parametrize("details", [{}, CANARIAN, FRENCH, AMERICAN], ids=["mainland", "canaries", "eu", "elsewhere"])
def test_each_kind_and_each_rectification_under_each_regime(details, checked):
    fee("registration", "1000")
    month = October(**details)
    agent, invoice = month.agent, month.invoice
    registration = issuing.issue(None, billing.draft_for(agent, ["futures"], TODAY), lambda: True)
    treatment = tax.treatment_of(agent.pk, invoice.buyer, "penalty", TODAY)
    line = DraftLine("penalty", "Late payment", Decimal(1), "each", Decimal(50), *treatment)
    penalty = issuing.issue(None, Draft("penalty", agent, invoice.buyer, "es", TODAY, TODAY, [line]), lambda: True)
    cancel(month.small)
    first = rectify(None, drafting.recalculated(invoice, "A trade <was>\x0b cancelled"))
    rectify(None, drafting.with_own_lines(first, [drafting.OwnLine("trading", "Omitted", Decimal(7))], "Why"))
    type(agent).objects.filter(pk=agent.pk).update(name="Renamed Example")
    rectify(None, drafting.with_current_data(invoice, "Renamed"))
    rectify(None, drafting.credited_in_full(penalty, "Paid in time", drafting.RULING))
    rectify(None, drafting.credited_in_full(registration, "Waived", drafting.DISCOUNT))
    assert [checked(each).findtext(".//ReasonCode") for each in Invoice.objects.filter(agent=agent).order_by("pk")] == [
        *(None, None, None),
        *("16", "16", "05", "84", "83"),
    ]


@pytest.mark.parametrize("regime", ["exempt_financial", "exempt_body", "exempt_other"])
def test_an_exemption_found_late_is_a_valid_rectification(regime, checked):
    month = October()
    set_override(None, agent=month.agent, kind="trading", regime=regime, valid_from=date(2026, 1, 1), reason="Advice")
    document = checked(rectify(None, drafting.with_current_data(month.invoice, "Exempt")))
    assert [each.text for each in document.iterfind(".//SpecialTaxableEventCode")] == ["01"]
    assert (document.findtext(".//InvoiceClass"), document.findtext(".//InvoiceTotal")) == ("OR", "-8.40")
    assert document.findtext(".//Corrective/InvoiceNumber") == month.invoice.number
    assert document.findtext(".//CorrectionMethod") == "02"
    assert document.find(".//PaymentDetails") is None


def test_each_reason_has_the_schemas_text_for_its_code(shared):
    official = etree.parse(shared / "data/facturae/xsd/Facturaev3_2_2.xsd")
    codes, texts = (
        official.xpath(f"//*[@name='{name}']//*[local-name()='enumeration']/@value")
        for name in ("ReasonCodeType", "ReasonDescriptionType")
    )
    assert facturae.REASONS.items() <= dict(zip(codes, texts, strict=True)).items()
