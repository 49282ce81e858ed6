"""A small ledger, written straight into the tables so that every figure can be worked out on paper.

Alfa  F-1   3 Aug, due 18 Aug   1,000.00 + 200.00 at 21 %         1,452.00   paid 452.00 on 20 Aug
      R-1  10 Sep, corrects F-1  -100.00 at 21 %                   -121.00
      F-3   2 Nov, due 17 Nov   300.00 - 50.00 at 21 %, 50.00 at 0  352.50
Beta  F-2   2 Oct, due 19 Oct   500.00, reverse charge              500.00
A receipt of 75.00 on 30 Oct is not assigned.
"""

from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from types import SimpleNamespace

from common import clock
from invoicing.models import Fee, Invoice, InvoiceFiles, InvoiceLine, InvoiceSeries
from invoicing.parties import Party
from invoicing.payments.models import Allocation, Movement


def write_invoice(agent, number, issued, due, vat, lines, corrects=None, kind="monthly"):
    """Each line is a kind, an amount, a regime, a rate and a fee. The period is the month before."""
    series, sequence = number.split("-")
    issued = date.fromisoformat(issued)
    period_end = issued.replace(day=1) - timedelta(days=1)
    net = sum(Decimal(line[1]) for line in lines)
    invoice = Invoice.objects.create(
        number=number,
        series=InvoiceSeries.objects.get_or_create(code=series)[0],
        sequence=int(sequence),
        kind="rectification" if corrects else kind,
        agent=agent,
        period_start=period_end.replace(day=1),
        period_end=period_end,
        issue_date=issued,
        due_date=date.fromisoformat(due),
        seller_details=asdict(Party.of(agent)),
        buyer_details=asdict(Party.of(agent)),
        iban="ES9121000418450200051332",
        net=net,
        vat=Decimal(vat),
        total=net + Decimal(vat),
        corrects=corrects,
        original=corrects,
        reason="A trade was cancelled" if corrects else "",
        is_test=True,
    )
    InvoiceFiles.objects.create(invoice=invoice, xsig=number.encode(), pdf=b"%PDF-")
    for position, (line_kind, amount, regime, rate, fee) in enumerate(lines, start=1):
        unit = "mwh" if line_kind == "trading" else "each"
        figures = {"quantity": 1, "unit": unit, "unit_price": amount, "amount": amount, "vat_rate": rate}
        InvoiceLine.objects.create(
            invoice=invoice, position=position, kind=line_kind, description=line_kind, regime=regime, fee=fee, **figures
        )
    return invoice


def pay(invoice, day, amount):
    movement = Movement.objects.create(booked_on=day, amount=amount)
    details = {"invoice": invoice, "agent": invoice.agent, "amount": amount, "day": day, "made_at": clock.now()}
    return Allocation.objects.create(kind="payment" if Decimal(amount) > 0 else "refund", movement=movement, **details)


def write_ledger(alfa, beta):
    terms = {"segment": "futures", "amount": 1, "valid_from": "2026-01-01", "notified_on": "2025-11-01"}
    seat = Fee.objects.create(kind="participation", family="PVB", **terms)
    lng = Fee.objects.create(kind="trading", family="TVB", **terms)
    lines = [("participation", "1000", "mainland", 21, seat), ("trading", "200", "mainland", 21, lng)]
    first = write_invoice(alfa, "F-1", "2026-08-03", "2026-08-18", "252", lines)
    lines = [("trading", "-100", "mainland", 21, lng)]
    credit = write_invoice(alfa, "R-1", "2026-09-10", "2026-09-25", "-21", lines, corrects=first)
    second = write_invoice(beta, "F-2", "2026-10-02", "2026-10-19", "0", [("participation", "500", "eu", 0, seat)])
    lines = [
        ("trading", "300", "mainland", 21, lng),
        ("rebate", "-50", "mainland", 21, None),
        ("penalty", "50", "elsewhere", 0, None),
    ]
    third = write_invoice(alfa, "F-3", "2026-11-02", "2026-11-17", "52.50", lines)
    payment = pay(first, "2026-08-20", "452")
    Movement.objects.create(booked_on="2026-10-30", amount=75, bank_reference="B-77")
    return SimpleNamespace(
        alfa=alfa, beta=beta, first=first, credit=credit, second=second, third=third, payment=payment
    )
