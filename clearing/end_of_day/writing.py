"""Stores a day's outcome in short transactions, so that order entry never waits long for SQLite's one writer.

The entries go in a fixed order, and the day's row counts them. So whoever computes the day again, be it after a kill
or at the same time, goes on where the count stands.
"""

import time
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby
from typing import Any

from django.db import connection, transaction

from clearing import ledger
from clearing.end_of_day.inputs import mark_of
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Margin, Position
from clearing.end_of_day.naming import Names
from clearing.end_of_day.signals import day_cleared
from common import audit, clock, sql
from common.locking import back_office_transaction
from products.periods import DAY

ENTRIES_AT_ONCE = 10_000
# A waiting SQLite writer sleeps between its tries, and would never find the lock free without a pause.
PAUSE_SECONDS = 0.03

_COMMON = ("clearing_day_id", "day", "agent_id", "portfolio_id", "contract_id", "correction")
_COLUMNS = {
    Margin._meta.db_table: (*_COMMON, "amount"),
    CascadeLeg._meta.db_table: (*_COMMON, "parent_id", "quantity", "price"),
    Delivery._meta.db_table: (*_COMMON, "gas_day", "quantity_mwh", "value", "imbalance", "price"),
}
_POSITIONS = Position._meta.db_table
_PUT_POSITION = (
    sql.insert_statement(_POSITIONS, ("contract_id", "portfolio_id", "agent_id", "quantity", "unmarked_cost"))
    + " ON CONFLICT (contract_id, portfolio_id)"
    + " DO UPDATE SET quantity = excluded.quantity, unmarked_cost = excluded.unmarked_cost"
)
_DROP_POSITION = f"DELETE FROM {_POSITIONS} WHERE contract_id = %s AND portfolio_id = %s"

# A table's name, and a row for it.
Entry = tuple[str, tuple[Any, ...]]


def write_day(
    names: Names, begun: ClearingDay, history: ledger.History, before: list[ledger.Position], outcome: ledger.Cleared
) -> None:
    records: list[Any] = [*before, *outcome.positions, *outcome.margins, *outcome.legs, *outcome.deliveries]
    ids = names.ids({each.contract for each in records} | {leg.parent for leg in outcome.legs})
    entries = _entries(begun, outcome, ids)
    while _write_some(begun, entries):
        if connection.vendor == "sqlite":
            time.sleep(PAUSE_SECONDS)
    was = _position_rows(before, history, begun.day - DAY, ids)
    now = _position_rows(outcome.positions, history, begun.day, ids)
    changed: list[tuple[int, ...]] = [(*key, *row) for key, row in now.items() if was.get(key) != row]
    _complete(begun, changed, list(was.keys() - now.keys()), sum(bool(each.quantity) for each in outcome.positions))


def _entries(begun: ClearingDay, outcome: ledger.Cleared, ids: dict[str, int]) -> list[Entry]:
    day = (begun.pk, begun.day.isoformat())

    def row(each: ledger.Margin | ledger.Leg | ledger.Delivery, *own: Any) -> tuple[Any, ...]:
        return (*day, *each.holder, ids[each.contract.code], each.correction, *own)

    margins = [row(each, each.amount) for each in outcome.margins if each.amount]
    legs = [row(each, ids[each.parent.code], each.quantity, each.price) for each in outcome.legs]
    deliveries = [
        row(each, each.gas_day.isoformat(), each.quantity, each.value, each.imbalance, _unit_price(each))
        for each in outcome.deliveries
    ]
    tables = zip(_COLUMNS, (margins, legs, deliveries), strict=True)
    return [(table, each) for table, rows in tables for each in sorted(rows)]


def _unit_price(delivery: ledger.Delivery) -> int | None:
    assert delivery.value is not None
    if not delivery.quantity:
        return None
    return int((Decimal(-delivery.value) / delivery.quantity).to_integral_value(ROUND_HALF_UP))


@transaction.atomic
def _write_some(begun: ClearingDay, entries: list[Entry]) -> bool:
    """True while more are left."""
    row = ClearingDay.objects.select_for_update().get(pk=begun.pk)
    if row.cleared_at:
        return False
    share = entries[row.entries_written : row.entries_written + ENTRIES_AT_ONCE]
    for table, group in groupby(share, key=lambda entry: entry[0]):
        sql.insert_many(table, _COLUMNS[table], [values for _table, values in group])
    row.entries_written += len(share)
    row.save(update_fields=["entries_written"])
    return row.entries_written < len(entries)


def _position_rows(
    positions: list[ledger.Position], history: ledger.History, day: date, ids: dict[str, int]
) -> dict[tuple[int, int], tuple[int, int, int]]:
    marks = {contract.code: mark_of(history, contract, day) for contract in {each.contract for each in positions}}
    return {
        (ids[contract.code], portfolio): (agent, quantity, cost - quantity * marks[contract.code])
        for (agent, portfolio), contract, quantity, cost in positions
    }


@back_office_transaction()
def _complete(begun: ClearingDay, changed: list[tuple[int, ...]], gone: list[tuple[int, int]], left_open: int) -> None:
    unfinished = ClearingDay.objects.filter(pk=begun.pk, cleared_at=None)
    if not unfinished.update(cleared_at=clock.now(), open_positions=left_open):
        return
    sql.execute_many(_DROP_POSITION, gone)
    sql.execute_many(_PUT_POSITION, changed)
    begun.refresh_from_db()
    audit.record(None, "day.cleared", begun, entries=begun.entries_written, open_positions=left_open)
    day_cleared.send(ClearingDay, clearing_day=begun, segment=begun.segment, day=begun.day)
