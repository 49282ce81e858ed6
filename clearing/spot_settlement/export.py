"""Statements as a table, for agents and for the third party that invoices the gas (rule 6.1)."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from clearing.spot_settlement.models import CashStatement, CashStatementLine, SettlementPeriod
from common import outbox
from common.files.drop import drop_file
from common.files.writers import csv_lines
from common.models import OutboxMessage

CHANNEL = "gas-invoicing"
COLUMNS = (
    *("statement", "period_from", "period_to", "agent_eic", "agent_name", "vat_id", "country"),
    *("trade_id", "product", "place", "delivery_from", "delivery_to", "side", "kind", "mwh", "price", "amount"),
)


def rows_of(statements: QuerySet[CashStatement]) -> Iterator[Sequence[Any]]:
    yield COLUMNS
    for statement in statements.select_related("agent", "period").order_by("pk"):
        agent, period = statement.agent, statement.period
        whose = (str(statement), period.first_day, period.last_day, agent.eic, agent.name, agent.vat_id, agent.country)
        for line in lines_of(statement):
            trade, contract = line.trade, line.trade.contract
            yield (
                *whose,
                *(trade.reference, contract.code, contract.place, contract.first_delivery, contract.last_delivery),
                *("buy" if line.bought else "sell", "reversal" if line.reversal else "trade"),
                *(line.volume_mwh, trade.price, line.amount),
            )


def lines_of(statement: CashStatement) -> QuerySet[CashStatementLine]:
    return statement.lines.select_related("trade__contract").order_by("pk")


def file_name(period: SettlementPeriod) -> str:
    return f"collections-payments-{period.last_day}"


def send(period: SettlementPeriod) -> None:
    name = f"{file_name(period)}.csv"
    outbox.send(CHANNEL, name, name, "".join(csv_lines(rows_of(period.statements.all()))).encode(), key=name)


@outbox.transport(CHANNEL, in_order=True)
def leave_in_folder(message: OutboxMessage) -> None:
    drop_file(settings.OUTBOX_DIR / CHANNEL / message.destination, bytes(message.body))
