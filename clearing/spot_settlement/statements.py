"""Issues each week's statements, and records their payment."""

from collections import defaultdict
from datetime import date, time, timedelta
from decimal import Decimal

from django.db.models import Max, Min, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from clearing.guarantees.shortfalls import lift_if_covered
from clearing.spot_settlement import export
from clearing.spot_settlement.models import CashStatement, CashStatementLine, SettlementPeriod
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.money import round_half_up_to_cent
from products.models import Contract
from trading.cover import guaranteed_segments
from trading.models import Trade

GAS_DAY_BEGINS = time(6)
DAY = timedelta(days=1)
TO_PAY = gettext_noop("Your statement of collections and payments for %(period)s is ready: you pay %(amount)s €.")
TO_COLLECT = gettext_noop(
    "Your statement of collections and payments for %(period)s is ready: you collect %(amount)s €."
)


def unbilled_trades() -> QuerySet[Trade]:
    contracts = Contract.objects.filter(segment__in=guaranteed_segments())
    return Trade.objects.standing().filter(contract__in=contracts, cash_lines=None)


def trades_to_reverse() -> QuerySet[Trade]:
    billed = Trade.objects.filter(cancellation__isnull=False, cash_lines__isnull=False)
    return billed.exclude(cash_lines__reversal=True).distinct()


def unpaid() -> QuerySet[CashStatement]:
    return CashStatement.objects.filter(paid_on=None)


def close_due_periods() -> None:
    while _next_due():
        with back_office_transaction():
            if first_day := _next_due():
                _close(first_day, first_day + 6 * DAY)


@back_office_transaction()
def mark_paid(user: User | None, statement: CashStatement, paid_on: date, reference: str) -> None:
    """The net amount has changed hands, in whichever direction. A debt that is paid frees its guarantee."""
    if not clock.day_of(statement.period.closed_at) <= paid_on <= clock.today():
        raise BadFields({"paid_on": _("Give a day between the statement's issue and today.")})
    if not unpaid().filter(pk=statement.pk).update(paid_on=paid_on, payment_reference=reference.strip()):
        raise Refused("already_paid", _("This statement is already marked as paid."), status=409)
    statement.refresh_from_db()
    audit.record(user, "cash_statement.paid", statement, net=statement.net, paid_on=paid_on)
    lift_if_covered(user, statement.agent)


def _next_due() -> date | None:
    """The Monday of the next week to close, if its last gas day has ended and there is anything left to settle."""
    last = SettlementPeriod.objects.aggregate(day=Max("last_day"))["day"]
    if last and not _has_ended(last + 7 * DAY):
        return None
    days = [
        unbilled_trades().aggregate(day=Min("contract__last_delivery"))["day"],
        trades_to_reverse().aggregate(day=Min("contract__last_delivery"))["day"],
    ]
    if not any(days):
        return None
    day: date = max(min(filter(None, days)), last + DAY if last else date.min)
    monday = day - day.weekday() * DAY
    return monday if _has_ended(monday + 6 * DAY) else None


def _has_ended(gas_day: date) -> bool:
    return clock.now() >= clock.at(gas_day + DAY, GAS_DAY_BEGINS)


def _close(first_day: date, last_day: date) -> None:
    lines: dict[int, list[CashStatementLine]] = defaultdict(list)
    delivered = unbilled_trades().filter(contract__last_delivery__lte=last_day)
    for reversal, trades in ((False, delivered), (True, trades_to_reverse())):
        for trade in trades.order_by("pk"):
            # Rounded for each trade, so that its two sides cancel out and all the statements add up to nothing.
            value = round_half_up_to_cent(trade.price * trade.volume_mwh) * (-1 if reversal else 1)
            for agent_id, bought, amount in ((trade.buyer_id, True, -value), (trade.seller_id, False, value)):
                lines[agent_id].append(CashStatementLine(trade=trade, bought=bought, reversal=reversal, amount=amount))
    later = unbilled_trades().filter(contract__last_delivery__gt=last_day).aggregate(day=Min("day"))["day"]
    period = SettlementPeriod.objects.create(
        first_day=first_day, last_day=last_day, closed_at=clock.now(), unbilled_from=min(later or last_day, last_day)
    )
    for agent_id, own in lines.items():
        _issue(period, agent_id, own)
    audit.record(None, "settlement_period.closed", period, statements=len(lines))
    export.send(period)


def _issue(period: SettlementPeriod, agent_id: int, lines: list[CashStatementLine]) -> None:
    collections = sum((line.amount for line in lines if line.amount > 0), Decimal(0))
    net = sum((line.amount for line in lines), Decimal(0))
    statement = period.statements.create(
        agent_id=agent_id,
        collections=collections,
        payments=collections - net,
        net=net,
        paid_on=None if net else clock.today(),
    )
    for line in lines:
        line.statement = statement
    CashStatementLine.objects.bulk_create(lines, batch_size=1000)
    notify(
        agent_id,
        Topic.INVOICES,
        TO_PAY if net < 0 else TO_COLLECT,
        period=period,
        amount=round_half_up_to_cent(abs(net)),
    )
