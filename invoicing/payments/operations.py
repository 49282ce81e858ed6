"""What finance, or the matcher, can do with a bank movement."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.applications import fee
from agents.applications.models import Application, RegistrationPayment
from agents.messaging import Topic, notify
from agents.models import Agent
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from invoicing.models import Invoice
from invoicing.payments import ledger
from invoicing.payments.balances import balance_of, standing_allocations, waiting_movements, with_unassigned
from invoicing.payments.models import Allocation, Movement

Kind = Allocation.Kind
PERMISSION = "invoicing.assign_movement"
# How far the day typed for a payment may be from the day on which the bank books it.
BOOKING_LAG = timedelta(days=7)
RETURNED = gettext_noop("The bank has returned your payment of %(amount)s € of %(day)s. What it paid is owed again.")
FEE_RETURNED = gettext_noop("The bank has returned the registration fee of %(agent)s, which is still recorded as paid.")


def unassigned(movement: Movement) -> Decimal:
    return with_unassigned().get(pk=movement.pk).unassigned


@back_office_transaction()
def assign(user: User | None, movement: Movement, shares: Mapping[Invoice, Decimal]) -> None:
    """Pay invoices with money in, or refund their credit with money out. Shares are positive either way."""
    if not shares or any(share <= 0 or share != round(share, 2) for share in shares.values()):
        raise Refused("invalid", _("Give at least one invoice, each with a positive amount in euros and cents."))
    left, asked = abs(_require_unassigned(movement)), sum(shares.values())
    if asked > left:
        detail = _("The amounts add up to %(asked)s €, but only %(left)s € of the movement is unassigned.")
        raise Refused("too_much", detail % {"asked": asked, "left": left})
    for named, share in shares.items():
        invoice = balance_of(named)
        if movement.amount < 0 and share > (credit := _refundable(invoice)):
            detail = _("%(invoice)s has a credit of only %(credit)s € to refund.")
            raise Refused("no_credit", detail % {"invoice": invoice, "credit": credit})
        kind, amount = (Kind.PAYMENT, share) if movement.amount > 0 else (Kind.REFUND, -share)
        ledger.enter(user, kind, movement, amount, invoice=invoice, agent_id=invoice.agent_id)
        audit.record(user, "payment.assigned", invoice, movement=movement.pk, amount=amount)
    ledger.rebalance(user, (invoice.agent_id for invoice in shares))


@back_office_transaction()
def enter_by_hand(user: User | None, invoice: Invoice, amount: Decimal, paid_on: date, note: str = "") -> Movement:
    if amount <= 0 or amount != round(amount, 2):
        raise BadFields({"amount": _("Give a positive amount in euros and cents.")})
    if not clock.today() - fee.OLDEST_PAYMENT <= paid_on <= clock.today():
        raise BadFields({"paid_on": _("Give the day on which the money arrived: today, or in the past year.")})
    if waiting_movements().filter(amount=amount, booked_on=paid_on).exists():
        raise Refused("on_a_statement", _("A movement of that amount and day is waiting. Assign it instead."))
    same = {"invoice": invoice.original_id or invoice.pk, "movement__amount": amount, "day": paid_on}
    if standing_allocations().filter(**same).exists():
        raise Refused("already_entered", _("A payment of that amount and day is already assigned to %s.") % invoice)
    movement = Movement.objects.create(booked_on=paid_on, amount=amount, payer=invoice.agent.name[:140], text=note)
    audit.record(user, "payment.entered", movement)
    assign(user, movement, {invoice: amount})
    return movement


@back_office_transaction()
def set_aside(user: User | None, movement: Movement, note: str) -> None:
    if not note.strip():
        raise BadFields({"note": _("Give a reason.")})
    amount = _require_unassigned(movement)
    ledger.enter(user, Kind.SET_ASIDE, movement, amount, note=note.strip())
    audit.record(user, "movement.set_aside", movement, amount=amount)


@back_office_transaction()
def undo(user: User | None, movement: Movement) -> None:
    """The whole movement waits again, and so does the other half of a return."""
    halves = Q(movement=movement) | Q(counterpart=movement, kind__in=[Kind.RETURNED, Kind.DUPLICATE])
    if not (standing := list(standing_allocations().filter(halves))):
        raise Refused("nothing_to_undo", _("Nothing of this movement is assigned."), status=409)
    for allocation in standing:
        ledger.reverse(user, allocation)
    audit.record(user, "movement.undone", movement)
    ledger.rebalance(user, (each.agent_id for each in standing))


def returnable_by(debit: Movement) -> QuerySet[Movement]:
    """Payments that this debit could be the return of. The bank may have added its charges."""
    returned = standing_allocations().filter(kind=Kind.RETURNED).values("movement")
    earlier = Movement.objects.filter(booked_on__lte=debit.booked_on, amount__gt=0, amount__lte=-unassigned(debit))
    # Where a statement shows an entry by hand, it is the statement's movement that comes back.
    paired = standing_allocations().filter(kind=Kind.DUPLICATE).values("counterpart")
    return earlier.exclude(pk__in=returned).exclude(pk__in=paired)


@back_office_transaction()
def record_return(user: User | None, debit: Movement, payment: Movement) -> None:
    if not returnable_by(debit).filter(pk=payment.pk).exists():
        raise Refused("not_a_return", _("A return follows its payment, is at least as large, and happens once."))
    standing = list(standing_allocations().filter(movement=payment))
    by_hand = [each.counterpart for each in standing if each.kind == Kind.DUPLICATE and each.counterpart]
    standing += standing_allocations().filter(movement__in=by_hand)
    note = _("Returned by the bank")
    for allocation in standing:
        ledger.reverse(user, allocation, note)
        if allocation.kind == Kind.REGISTRATION:
            alerts.alert(StaffRole.FINANCE, f"fee.returned.{allocation.pk}", FEE_RETURNED, agent=allocation.agent)
    for entry in by_hand:
        ledger.enter(user, Kind.SET_ASIDE, entry, entry.amount, note=note)
    ledger.enter(user, Kind.RETURNED, payment, payment.amount, counterpart=debit)
    ledger.enter(user, Kind.RETURNED, debit, -payment.amount, counterpart=payment)
    audit.record(user, "payment.returned", payment, by=debit.pk)
    payers = {each.agent_id for each in standing if each.kind == Kind.PAYMENT}
    for agent_id in payers:
        notify(agent_id, Topic.INVOICES, RETURNED, amount=payment.amount, day=payment.booked_on)
    ledger.rebalance(user, payers)


def entries_like(movement: Movement) -> QuerySet[Movement]:
    """Payments entered by hand that this line of a statement could be."""
    days = (movement.booked_on - BOOKING_LAG, movement.booked_on + BOOKING_LAG)
    paying = standing_allocations().filter(kind=Kind.PAYMENT).values("movement")
    paired = standing_allocations().filter(kind=Kind.DUPLICATE).values("counterpart")
    alike = Movement.objects.filter(statement=None, amount=movement.amount, booked_on__range=days, pk__in=paying)
    return alike.exclude(pk__in=paired) if movement.statement_id else alike.none()


@back_office_transaction()
def pair_with_entry(user: User | None, movement: Movement, entry: Movement) -> None:
    if _require_unassigned(movement) != movement.amount or not entries_like(movement).filter(pk=entry.pk).exists():
        raise Refused("not_the_same", _("The entry must have the same amount, and be within a week of the movement."))
    ledger.enter(user, Kind.DUPLICATE, movement, movement.amount, counterpart=entry)
    audit.record(user, "movement.paired", movement, entry=entry.pk)


def fees_without_movement() -> QuerySet[RegistrationPayment]:
    """Registration fees that admissions have recorded, and no statement has shown yet."""
    linked = standing_allocations().filter(kind=Kind.REGISTRATION).values("agent")
    return RegistrationPayment.objects.filter(amount__gt=0).exclude(agent__in=linked)


@back_office_transaction()
def pay_registration(user: User | None, movement: Movement, agent: Agent) -> None:
    """The fee comes before its invoice (rule 6.2.2). Anything above the fee stays unassigned."""
    left = _require_unassigned(movement)
    if (payment := fees_without_movement().filter(agent=agent).first()) is None:
        if (application := open_application(agent)) is None:
            raise Refused("fee_not_due", _("%s has no open application.") % agent)
        quote = fee.quote(application, movement.booked_on)
        amount = min(left, quote.total) if quote and quote.total else left
        payment = fee.record_payment(user, application, amount, movement.booked_on, movement.bank_reference)
    if payment.amount > left:
        raise Refused(
            "too_little", _("The fee is recorded as %s €, which is more than is unassigned.") % payment.amount
        )
    ledger.enter(user, Kind.REGISTRATION, movement, payment.amount, agent=agent)
    audit.record(user, "payment.registration_fee", agent, movement=movement.pk, amount=payment.amount)


def open_application(agent: Agent) -> Application | None:
    return Application.objects.filter(agent=agent, status=Application.Status.OPEN).first()


def _require_unassigned(movement: Movement) -> Decimal:
    if not (left := unassigned(movement)):
        raise Refused("already_assigned", _("All of this movement is assigned already."), status=409)
    return left


def _refundable(invoice: Any) -> Decimal:
    """Credit that has gone to other invoices meanwhile counts: refunding it opens them again."""
    passed_on = sum(each.amount for each in invoice.credit_uses.all())
    return max(passed_on - invoice.outstanding, Decimal("0.00"))
