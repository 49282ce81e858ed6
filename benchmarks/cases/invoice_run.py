"""Issuing a month, against a bare loop in one process that signs and renders one of its invoices as many times."""

import os

import weasyprint
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from django.template.loader import render_to_string
from signxml.xades import XAdESSigner

from benchmarks import billing
from benchmarks.measuring import Measurement, compare, rate
from invoicing import facturae, issuing
from invoicing.models import Invoice


def measure() -> Measurement:
    billing.open_office()
    months = iter(billing.MONTHS)

    def ours() -> float:
        month = next(months)
        billing.fill_month(month, billing.AGENTS, billing.TRADES)
        return billing.invoice_rate(month)

    result = compare(ours, _bare_rate, unit="invoices/s", target=1.0)
    result.notes = {"agents": billing.AGENTS, "trades": billing.TRADES, "cores": os.cpu_count()}
    result.notes |= billing.memory_notes()
    return result


def _bare_rate() -> float:
    """The XML, the HTML and the key are ready before the clock starts, and nothing is stored."""
    invoice = Invoice.objects.earliest("pk")
    lines, key = list(invoice.lines.all()), issuing.Issuer.today().key
    private_key = key.private_key
    assert isinstance(private_key, RSAPrivateKey)
    xml, html = facturae.build(invoice, lines), render_to_string(issuing.TEMPLATE, issuing.pdf_context(invoice, lines))
    if len(weasyprint.HTML(string=html).render().pages) != 1:
        raise RuntimeError("The baseline's document must have one page.")

    def work() -> int:
        for _document in range(billing.AGENTS):
            XAdESSigner().sign(xml, key=private_key, cert=[key.certificate])
            weasyprint.HTML(string=html).write_pdf()
        return billing.AGENTS

    return rate(work)
