"""Expected figures are worked out here in whole cents, with none of the product's arithmetic."""

from decimal import Decimal

import pytest
from django.db import transaction
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from lxml import etree

from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from invoicing.rectification import drafting
from invoicing.rectification.rectify import rectify
from tests.factories import make_agent
from tests.invoicing.builders import OCTOBER, fee, trade
from tests.invoicing.rectification.conftest import cancel, faults

volumes = st.integers(1, 50_000)


def half_up(numerator, denominator):
    return (2 * numerator + denominator) // (2 * denominator)


def check_adds_up(invoice):
    document = etree.fromstring(bytes(invoice.files.xsig)).find("Invoices/Invoice")
    lines = document.findall("Items/InvoiceLine")
    for line in lines:
        exact = Decimal(line.findtext("Quantity")) * Decimal(line.findtext("UnitPriceWithoutTax"))
        assert abs(Decimal(line.findtext("GrossAmount")) - exact) <= Decimal("0.005")
    net = sum(Decimal(line.findtext("GrossAmount")) for line in lines)
    taxes = document.findall("TaxesOutputs/Tax")
    vat = sum(Decimal(tax.findtext("TaxAmount/TotalAmount")) for tax in taxes)
    assert sum(Decimal(tax.findtext("TaxableBase/TotalAmount")) for tax in taxes) == net == invoice.net
    assert Decimal(document.findtext("InvoiceTotals/TotalTaxOutputs")) == vat == invoice.vat
    assert Decimal(document.findtext("InvoiceTotals/InvoiceTotal")) == net + vat == invoice.total


@pytest.mark.usefixtures("november", "no_pdf")
@settings(max_examples=15, deadline=None, suppress_health_check=list(HealthCheck))
@example(cents=2, price=5000, first=[1, 1], changes=[(0, None), (None, 1), (None, 3)])
@given(
    cents=st.integers(1, 200_000),
    price=st.integers(1, 99_999),
    first=st.lists(volumes, min_size=1, max_size=3),
    changes=st.lists(st.tuples(st.none() | st.integers(0, 9), st.none() | volumes), min_size=1, max_size=4),
)
def test_an_invoice_and_its_rectifications_equal_a_fresh_calculation(cents, price, first, changes):
    """`price` is in millionths of a euro. Each change cancels a trade, loads one, or both."""
    with transaction.atomic():
        fee("participation", Decimal(cents).scaleb(-2))
        fee("trading", Decimal(price).scaleb(-6))
        agent, seller = make_agent(), make_agent(segments=(), address="")
        standing = [trade(agent, seller, mwh) for mwh in first]
        (latest,) = issue_month(OCTOBER).issued
        for cancelled, loaded in changes:
            before = list(standing)
            if cancelled is not None and standing:
                cancel(standing.pop(cancelled % len(standing)))
            if loaded:
                standing.append(trade(agent, seller, loaded))
            if standing != before:
                latest = rectify(None, drafting.recalculated(latest, "Trades changed"))
            net = cents + half_up(price * sum(each.volume_mwh for each in standing), 10_000)
            invoices = Invoice.objects.all()
            assert sum(each.net for each in invoices) * 100 == net
            assert sum(each.vat for each in invoices) * 100 == half_up(net * 21, 100)
        for invoice in Invoice.objects.all():
            check_adds_up(invoice)
        assert faults() == []
        transaction.set_rollback(True)
