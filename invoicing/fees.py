"""Setting and removing fees (rule 6.2.1)."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.months import a_month_after
from invoicing.models import Fee, Invoice
from invoicing.schedule import Schedule
from invoicing.schedules import notices
from products.venues import all_segments, families_of

MAX_FIXED_AMOUNT = Decimal(1_000_000)
MAX_AMOUNT_PER_MWH = Decimal(100)


@back_office_transaction()
def set_fee(user: User | None, **row: Any) -> Fee:
    """As `enter_fee`, and the agents are told."""
    fee = enter_fee(user, **row)
    notices.announce([fee])
    return fee


@back_office_transaction()
def enter_fee(
    user: User | None,
    *,
    kind: str,
    segment: str,
    family: str = "",
    amount: Decimal,
    valid_from: date,
    notified_on: date | None = None,
) -> Fee:
    """Add a row, or correct the one that starts on the same day. Repeating a call changes nothing.

    Hand the rows to `notices.announce` in the same transaction, so that many make one message.
    """
    key = {"kind": kind, "segment": segment, "family": family, "valid_from": valid_from}
    fee = Fee.objects.filter(**key).first() or Fee(**key)
    if fee.pk and fee.amount == amount and notified_on in (None, fee.notified_on):
        return fee
    before = fee.amount
    fee.amount, fee.notified_on = amount, notified_on or clock.today()
    BadInput.raise_if_any(row_problems(fee))
    if fee.notice_was_ours and amount > before:
        # Agents were told of the lower amount, so the month of notice starts again.
        fee.notified_on = max(fee.notified_on, clock.today())
    BadInput.raise_if_any(_notice_problems(fee))
    _refuse_if_invoiced(fee)
    fee.is_announced = fee.is_announced and amount == before
    fee.save()
    audit.record(user, "fee.set", fee, amount=amount, notified_on=fee.notified_on)
    return fee


@back_office_transaction()
def remove_fee(user: User | None, fee: Fee) -> None:
    _refuse_if_invoiced(fee)
    fallback = Schedule(Fee.objects.exclude(pk=fee.pk)).replaced_by(fee)
    too_late = fee.notice_was_ours and fee.valid_from < a_month_after(clock.today())
    if too_late and fallback and fallback.amount > fee.amount:
        detail = _("Without this fee agents would pay %s, with less than a month’s notice (rule 6.2.1).")
        raise Refused("notice_too_short", detail % fallback.price)
    audit.record(user, "fee.removed", fee, amount=fee.amount)
    notices.retract(fee)
    fee.delete()


def row_problems(fee: Fee) -> list[str]:
    """What is wrong with a row, whatever its dates."""
    return [*_scope_problems(fee), *_amount_problems(fee)]


def last_invoice_reached_by(fee: Fee) -> Invoice | None:
    monthly = Invoice.objects.filter(kind=Invoice.Kind.MONTHLY, period_end__gte=fee.valid_from)
    return monthly.order_by("-period_end").first()


def _refuse_if_invoiced(fee: Fee) -> None:
    if invoice := last_invoice_reached_by(fee):
        detail = _("valid_from: fees have been invoiced up to %(day)s, and cannot change on or before that day.")
        raise Refused("fee_invoiced", detail % {"day": invoice.period_end})


def _scope_problems(fee: Fee) -> Iterator[str]:
    not_one_of = _("%(field)s: “%(value)s” is not one of %(choices)s.")
    if fee.kind not in Fee.Kind.values:
        yield not_one_of % {"field": "kind", "value": fee.kind, "choices": ", ".join(Fee.Kind.values)}
    if fee.segment not in all_segments():
        yield not_one_of % {"field": "segment", "value": fee.segment, "choices": ", ".join(all_segments())}
    elif fee.family and fee.family not in (families := families_of(fee.segment)):
        yield not_one_of % {"field": "family", "value": fee.family, "choices": ", ".join(families)}
    elif fee.family and fee.kind == Fee.Kind.REGISTRATION:
        yield _("family: a registration fee is for a whole segment.")


def _amount_problems(fee: Fee) -> Iterator[str]:
    places, maximum = (6, MAX_AMOUNT_PER_MWH) if fee.is_per_mwh else (2, MAX_FIXED_AMOUNT)
    if not fee.amount.is_finite() or not 0 <= fee.amount <= maximum:
        yield _("amount: this kind of fee lies between 0 and %(maximum)s.") % {"maximum": maximum}
    elif fee.amount != round(fee.amount, places):
        yield _("amount: this kind of fee has at most %(places)d decimals.") % {"places": places}


def _notice_problems(fee: Fee) -> Iterator[str]:
    if fee.notified_on >= fee.valid_from or fee.valid_from < a_month_after(fee.notified_on):
        yield _(
            "valid_from: agents must be told at least a month before a fee applies (rule 6.2.1), "
            "and %(start)s is less than a month after %(notice)s."
        ) % {"start": fee.valid_from, "notice": fee.notified_on}
