"""The one query that tells whether anything on an agent's screen may have changed."""

from typing import NamedTuple

from common import sql

# Ids may commit out of order, so a maximum can miss a row. `tick.RECHECK_SECONDS` bounds for how long.
STATEMENT = """SELECT
    (SELECT SUM(sequence) FROM trading_book WHERE contract_id IN ({books})),
    (SELECT MAX(id) FROM trading_trade WHERE buy_order_id IS NULL),
    (SELECT MAX(id) FROM trading_tradecancellation),
    (SELECT MAX(id) FROM agents_message),
    (SELECT SUM(id + limit_mwh) FROM trading_creditlimit WHERE agent_id = %s OR counterparty_id = %s)"""


class Pulse(NamedTuple):
    """Each figure moves when its records change. None leaves the server."""

    journals: int | None
    trades_outside_books: int | None
    cancellations: int | None
    messages: int | None
    credit_limits: int | None


def take_pulse(agent_id: int, book_ids: list[int]) -> Pulse:
    statement = STATEMENT.format(books=", ".join(map(str, book_ids)) or "NULL")
    return Pulse(*sql.fetch(statement, [agent_id, agent_id])[0])
