"""Invoices of chosen lines, and what their PDFs say."""

import subprocess
from datetime import date
from decimal import Decimal

from invoicing import issuing, tax
from invoicing.drafts import Draft, DraftLine
from invoicing.parties import Party
from tests.invoicing.builders import OCTOBER

END = date(2026, 10, 31)


def line(agent, quantity, price, kind="agreed", description="Example service", unit="each"):
    treatment = tax.treatment_of(agent.pk, Party.of(agent), kind, END)
    return DraftLine(kind, description, Decimal(quantity), unit, Decimal(price), *treatment)


def issue(agent, lines, kind="monthly", period=(OCTOBER, END), **details):
    draft = Draft(kind, agent, Party.of(agent), agent.spoken_language, *period, lines, **details)
    return issuing.issue(None, draft, lambda: True)


def rectify(invoice, lines):
    details = {"corrects": invoice, "reason_code": "16", "reason": "Charged in error"}
    return issue(invoice.agent, lines, "rectification", **details)


def pdftotext(program, invoice, mode):
    command = [program("pdftotext"), mode, "-", "-"]
    return subprocess.run(command, input=bytes(invoice.files.pdf), capture_output=True, check=True).stdout.decode()


def pages_of(program, invoice):
    return [" ".join(page.split()) for page in pdftotext(program, invoice, "-raw").split("\f")[:-1]]
