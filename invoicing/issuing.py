"""Turning a draft into an issued invoice: number, dates, signed Facturae and PDF, stored all or not at all."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from functools import partial
from typing import TypeVar

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from common import audit, clock, instance, sql
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.pdf import PdfPool, render_pdf
from invoicing import facturae, numbering, signals, tax
from invoicing.accounts import require_account
from invoicing.drafts import Draft
from invoicing.models import BilledSide, Invoice, InvoiceFiles, InvoiceLine
from invoicing.parties import Party
from invoicing.signing import keys, xades
from products.calendars import working_calendar

MIN_PAYMENT_DAYS = 2
TEMPLATE = "invoicing/invoice_pdf.html"

T = TypeVar("T")


@dataclass(frozen=True)
class Issuer:
    """What the operator must have in order before any invoice is issued."""

    day: date
    seller: Party
    iban: str
    bic: str
    key: keys.SigningKey
    is_test: bool

    @classmethod
    def today(cls) -> "Issuer":
        """Refuses with all that is lacking, not just the first thing."""
        now, is_test = clock.now(), instance.is_test()
        refusals = []

        def attempt(step: Callable[[], T]) -> T | None:
            try:
                return step()
            except Refused as refusal:
                refusals.append(refusal)
                return None

        seller = attempt(_require_seller)
        account = attempt(lambda: require_account(now.date()))
        key = attempt(lambda: keys.require_key(now, is_test=is_test))
        if not (seller and account and key):
            raise Refused(refusals[0].code, "\n".join(refusal.detail for refusal in refusals))
        return cls(now.date(), seller, account.iban, account.bic, key, is_test)


@dataclass(frozen=True)
class Documents:
    """An invoice made for the number that it is expected to get. Nothing is stored yet."""

    draft: Draft
    issuer: Issuer
    number: numbering.Number
    invoice: Invoice
    lines: list[InvoiceLine]
    xsig: bytes
    wait_for_pdf: Callable[[], bytes]


class Overtaken(Exception):
    """The next number, or the issuer, is no longer the one for which the documents were made."""


def issue(user: User | None, draft: Draft, still_due: Callable[[], bool]) -> Invoice | None:
    """Issue `draft`, unless `still_due`, which is asked under the lock, says that someone else was first.

    The documents are made before the lock is taken, for the number that is next, because on SQLite order entry waits
    for that lock too. They are made again only if the number or the issuer has changed meanwhile.
    """
    while True:
        issuer = Issuer.today()
        with suppress(Overtaken):
            return commit(user, make_documents(draft, issuer, numbering.peek(draft.kind, issuer.day)), still_due)


def commit(user: User | None, documents: Documents, still_due: Callable[[], bool]) -> Invoice | None:
    """Take the number and store the invoice, in one transaction; or raise `Overtaken` and do neither."""
    draft, pdf = documents.draft, documents.wait_for_pdf()
    with back_office_transaction():
        if not still_due():
            return None
        issuer = Issuer.today()
        if (issuer, numbering.take(draft.kind, issuer.day)) != (documents.issuer, documents.number):
            raise Overtaken
        invoice = _store(documents, pdf)
        audit.record(user, "invoice.issued", invoice, agent=draft.agent.eic, total=invoice.total)
        signals.invoice_issued.send(Invoice, invoice=invoice, draft=draft, user=user)
    return invoice


def due_date(issue_date: date) -> date:
    """At least two days on (rule 6.2.4), and a working day."""
    days = max(settings.INVOICE_PAYMENT_DAYS, MIN_PAYMENT_DAYS)
    return working_calendar().next_open(issue_date + timedelta(days=days - 1))


def _require_seller() -> Party:
    seller = Party.of(instance.require_operator())
    problems = list(seller.problems())
    if tax.regime_of(seller) != tax.Regime.MAINLAND:
        problems.append(_("Invoices follow Spanish VAT, so the operator must be in mainland Spain or the Balearics."))
    if problems:
        raise Refused("bad_operator", " ".join([_("The operator's details cannot stand on an invoice."), *problems]))
    return seller


def make_documents(draft: Draft, issuer: Issuer, number: numbering.Number, pool: PdfPool | None = None) -> Documents:
    """With a pool, the PDF is still being made when this returns."""
    if problems := list(draft.buyer.problems()):
        raise Refused("bad_invoicing_data", " ".join(problems))
    invoice = Invoice(
        number=str(number),
        series_id=number.series,
        sequence=number.sequence,
        kind=draft.kind,
        agent=draft.agent,
        period_start=draft.period_start,
        period_end=draft.period_end,
        issue_date=issuer.day,
        due_date=due_date(issuer.day),
        seller_details=asdict(issuer.seller),
        buyer_details=asdict(draft.buyer),
        iban=issuer.iban,
        bic=issuer.bic,
        language=draft.language,
        net=draft.net,
        vat=draft.vat,
        total=draft.total,
        is_test=issuer.is_test,
        corrects=draft.corrects,
        original=draft.corrects and (draft.corrects.original or draft.corrects),
        reason_code=draft.reason_code,
        reason=draft.reason,
    )
    if invoice.is_prepaid:
        invoice.due_date = issuer.day
    lines = [
        InvoiceLine(
            invoice=invoice,
            position=position,
            kind=line.kind,
            fee_id=line.fee_id,
            source=line.source,
            description=line.description,
            quantity=line.quantity,
            unit=line.unit,
            unit_price=line.unit_price,
            amount=line.amount,
            regime=line.regime,
            vat_rate=line.vat_rate,
            vat_rounding=line.vat_rounding,
        )
        for position, line in enumerate(draft.lines, start=1)
    ]
    with translation.override(draft.language):
        xsig = xades.sign(facturae.build(invoice, lines), issuer.key, clock.now())
        context = pdf_context(invoice, lines)
        wait_for_pdf = pool.start(TEMPLATE, context) if pool else partial(bytes, render_pdf(TEMPLATE, context))
    return Documents(draft, issuer, number, invoice, lines, xsig, wait_for_pdf)


def pdf_context(invoice: Invoice, lines: list[InvoiceLine]) -> dict[str, object]:
    return {"invoice": invoice, "lines": lines, "taxes": tax.totals_by_rate(lines), "wording": tax.wording_for(lines)}


def _store(documents: Documents, pdf: bytes) -> Invoice:
    documents.invoice.save()
    InvoiceFiles.objects.create(invoice=documents.invoice, xsig=documents.xsig, pdf=pdf)
    InvoiceLine.objects.bulk_create(documents.lines)
    pairs = zip(documents.lines, documents.draft.lines, strict=True)
    _insert_sides([(line.pk, *side) for line, drafted in pairs for side in drafted.sides])
    return documents.invoice


def _insert_sides(rows: list[tuple[int, int, bool]]) -> None:
    # Plain SQL: a model instance for each side would keep the lock several times as long.
    sql.insert_many(BilledSide._meta.db_table, ("line_id", "trade_id", "is_purchase"), rows)
