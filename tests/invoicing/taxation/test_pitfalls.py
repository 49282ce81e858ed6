"""Faults that users have reported in other invoicing systems."""

from decimal import Decimal

import pytest
from lxml import etree

from common import clock
from invoicing.monthly_run import issue_month
from tests.factories import make_agent
from tests.invoicing.builders import AMERICAN, FRENCH, OCTOBER, fee, lines_of, trade
from tests.invoicing.taxation.drafting import issue, line, rectify
from trading.models import TradeCancellation

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

BASE = "//Invoice/TaxesOutputs//TaxableBase/TotalAmount"


@pytest.fixture
def stated(schema):
    """The texts at some paths of an invoice's Facturae, which must be valid."""
    official = schema()

    def read(invoice, *paths):
        document = etree.fromstring(bytes(invoice.files.xsig))
        official.assertValid(document)
        return [text for path in paths for text in document.xpath(f"{path}/text()")]

    return read


def test_the_base_is_the_sum_of_rounded_lines(stated):
    agent = make_agent()
    invoice = issue(agent, [line(agent, "1.75", "8.90")] * 2)
    assert stated(invoice, "//GrossAmount", "//TotalGrossAmount", BASE) == ["15.58", "15.58", "31.16", "31.16"]


def test_amounts_have_two_decimals_and_unit_prices_more(stated):
    agent = make_agent()
    invoice = issue(agent, [line(agent, 3, "0.3333")])
    assert stated(invoice, "//UnitPriceWithoutTax", "//TotalCost", "//GrossAmount") == ["0.333300", "1.00", "1.00"]


def test_vat_is_rounded_once(stated):
    agent = make_agent()
    invoice = issue(agent, [line(agent, 1, "6097.74")] * 2)
    assert invoice.vat == Decimal("2561.05")
    assert stated(invoice, "//TaxAmount/TotalAmount", "//TotalTaxOutputs") == ["2561.05", "2561.05"]


def test_a_refund_is_a_negative_rectification_by_differences(stated):
    agent = make_agent()
    refund = rectify(issue(agent, [line(agent, 1, 100)]), [line(agent, -1, 100)])
    paths = ("//InvoiceClass", "//CorrectionMethod", BASE, "//InvoiceTotal")
    assert stated(refund, *paths) == ["OR", "02", "-100.00", "-121.00"]


@pytest.mark.parametrize(
    ("details", "residence", "why"),
    [({}, "R", None), (FRENCH, "U", "inversión del sujeto pasivo"), (AMERICAN, "E", "fuera de la Unión Europea")],
)
def test_residence_follows_the_country_and_an_untaxed_line_says_why(stated, details, residence, why):
    agent = make_agent(**details)
    invoice = issue(agent, [line(agent, 1, 100)])
    assert stated(invoice, "//BuyerParty//ResidenceTypeCode") == [residence]
    reasons = stated(invoice, "//SpecialTaxableEventReason")
    assert [reason.startswith("01 ") and why in reason for reason in reasons] == ([True] if why else [])


def test_a_trade_cancelled_before_invoicing_bears_no_fee():
    fee("trading", "0.01")
    buyer, seller = make_agent(), make_agent()
    trade(buyer, seller, 100)
    TradeCancellation.objects.create(trade=trade(buyer, seller, 900), at=clock.now(), reason="Manifest error")
    issue_month(OCTOBER)
    assert lines_of(buyer) == lines_of(seller) == [("trading", 100, "1.00")]
