"""Setting and removing rates and overrides. An issued invoice keeps what it states, whatever is changed here."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent
from common import audit
from common.errors import BadInput
from common.locking import back_office_transaction
from common.models import User
from invoicing.models import Invoice, InvoiceLine
from invoicing.tax import Regime
from invoicing.taxation.models import TaxOverride, VatRate

OF_AN_AGENT_ONLY = {Regime.OUTSIDE_VAT_AREA, Regime.EU, Regime.ELSEWHERE, Regime.EXEMPT_BODY}


@back_office_transaction()
def set_rate(user: User | None, *, rate: Decimal, valid_from: date) -> VatRate:
    """Add a standard rate, or correct the one that starts on the same day."""
    BadInput.raise_if_any(_rate_problems(rate))
    row, _created = VatRate.objects.update_or_create(valid_from=valid_from, defaults={"rate": rate})
    audit.record(user, "vat_rate.set", row, rate=rate, valid_from=valid_from)
    return row


@back_office_transaction()
def remove_rate(user: User | None, row: VatRate) -> None:
    audit.record(user, "vat_rate.removed", row, rate=row.rate, valid_from=row.valid_from)
    row.delete()


@back_office_transaction()
def set_override(
    user: User | None,
    *,
    agent: Agent | None = None,
    kind: str = "",
    regime: str,
    rate: Decimal | None = None,
    valid_from: date,
    reason: str,
) -> TaxOverride:
    """Add an override, or correct the one for the same agent, kind and day. An empty regime ends an earlier one."""
    key = {"agent": agent, "kind": kind, "valid_from": valid_from}
    row = TaxOverride.objects.filter(**key).first() or TaxOverride(**key)
    row.regime, row.rate, row.reason = regime, rate, reason.strip()
    BadInput.raise_if_any(_override_problems(row))
    row.save()
    audit.record(user, "tax_override.set", row, regime=regime, rate=rate, reason=row.reason)
    return row


@back_office_transaction()
def remove_override(user: User | None, row: TaxOverride) -> None:
    audit.record(user, "tax_override.removed", row, regime=row.regime, rate=row.rate, reason=row.reason)
    row.delete()


def invoices_since(row: VatRate | TaxOverride) -> QuerySet[Invoice]:
    """Those already issued for what the row covers, which finance may have to rectify."""
    lines = InvoiceLine.objects.filter(invoice__period_end__gte=row.valid_from)
    if isinstance(row, VatRate):
        lines = lines.filter(regime=Regime.MAINLAND)
    else:
        lines = lines.filter(invoice__agent=row.agent) if row.agent else lines
        lines = lines.filter(kind=row.kind) if row.kind else lines
    return Invoice.objects.filter(pk__in=lines.values("invoice"), corrects=None)


def _rate_problems(rate: Decimal) -> Iterator[str]:
    if not rate.is_finite() or not 1 <= rate < 100:
        yield _("A rate is a percentage from 1 to under 100, such as 21. For no VAT, choose a regime that says why.")
    elif rate != round(rate, 2):
        yield _("A rate has at most two decimals.")


def _override_problems(row: TaxOverride) -> Iterator[str]:
    if row.agent is None and not row.kind:
        yield _("Choose an agent, a kind of fee, or both.")
    elif row.agent is None and row.regime in OF_AN_AGENT_ONLY:
        yield _("This regime depends on who the customer is, so it needs an agent.")
    elif not row.kind and row.regime == Regime.COMPENSATION:
        yield _("Not all that an agent pays can be compensation: choose a kind of fee.")
    if row.kind and row.kind not in InvoiceLine.Kind.values:
        yield _("“%(kind)s” is not a kind of fee.") % {"kind": row.kind}
    if row.regime and row.regime not in Regime.values:
        yield _("“%(regime)s” is not a tax regime.") % {"regime": row.regime}
    if row.rate is not None and row.regime != Regime.MAINLAND:
        yield _("Only the regime of mainland Spain and the Balearics has a rate.")
    elif row.rate is not None:
        yield from _rate_problems(row.rate)
    if not 0 < len(row.reason) <= 500:
        yield _("Give the reason in up to 500 characters, such as the adviser's opinion that it rests on.")
