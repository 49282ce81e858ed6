"""A year of orders and trades, written by the database itself: a million through the ORM would take minutes."""

from datetime import timedelta
from itertools import islice

from django.db import connection, transaction

from agents.admission import take_over
from agents.models import Agent
from benchmarks.market import START, example_details
from products.contracts import stored_many
from products.switching.running import running_listings

DAYS = 250

# Row n of a day has a buyer, another agent as its seller, and a contract, each taken in turn.
_ROWS = """
    WITH RECURSIVE numbers (n) AS (
        SELECT CAST(%(first)s AS integer) UNION ALL SELECT n + 1 FROM numbers WHERE n < %(last)s
    )
    SELECT {columns} FROM numbers
    JOIN bench_party buyer ON buyer.place = n %% %(agents)s
    JOIN bench_party seller ON seller.place = (n + 1 + (n / 7) %% (%(agents)s - 1)) %% %(agents)s
    JOIN bench_contract contract ON contract.place = (n / 3) %% %(contracts)s
"""
_SHARED = {"contract_id": "contract.id", "price": "30000 + 10 * (n %% 100)"}
_ORDER = _SHARED | {
    "id": "n",
    "agent_id": "buyer.agent_id",
    "portfolio_id": "buyer.id",
    "ref": "'past-' || n",
    "fingerprint": "''",
    "entered_at": "%(time)s",
    "side": "'buy'",
    "type": "'limit'",
    "validity": "'session'",
    "status": "'filled'",
    "reason": "''",
    "quantity": "0",
    "visible": "0",
    "filled": "10",
    "priority": "n",
}
_TRADE = _SHARED | {
    "reference": "'past-' || n",
    "time": "%(time)s",
    "day": "%(day)s",
    "origin": "'continuous'",
    "imported": "FALSE",
    "quantity": "10",
    "volume_mwh": "10 * contract.volume_mwh",
    "buyer_id": "buyer.agent_id",
    "seller_id": "seller.agent_id",
    "buyer_portfolio_id": "buyer.id",
    "seller_portfolio_id": "seller.id",
    "buy_order_id": "n",
}


@transaction.atomic
def fill(agents: int, trades: int) -> None:
    """Each trade has its buyer's order. The last day is today."""
    for details in islice(example_details(), Agent.objects.count(), agents):
        take_over(None, details, ["futures"], (START - timedelta(days=1000)).date())
    stored_many(running_listings(START.date()))
    with connection.cursor() as cursor:
        sizes = {}
        for name, table, source, columns in (
            ("agents", "bench_party", "agents_portfolio", "id, agent_id"),
            ("contracts", "bench_contract", "products_contract", "id, volume_mwh"),
        ):
            cursor.execute(
                f"CREATE TABLE {table} (place integer PRIMARY KEY, {columns.replace(',', ' bigint,')} bigint)"
            )
            cursor.execute(f"INSERT INTO {table} SELECT ROW_NUMBER() OVER (ORDER BY id) - 1, {columns} FROM {source}")
            sizes[name] = cursor.rowcount
        a_day = trades // DAYS
        for number in range(DAYS):
            moment = START - timedelta(days=DAYS - 1 - number)
            values = sizes | {
                "first": number * a_day + 1,
                "last": (number + 1) * a_day,
                "time": connection.ops.adapt_datetimefield_value(moment),
                "day": connection.ops.adapt_datefield_value(moment.date()),
            }
            for table, cells in ("trading_order", _ORDER), ("trading_trade", _TRADE):
                names, rows = ", ".join(cells), _ROWS.format(columns=", ".join(cells.values()))
                cursor.execute(f"INSERT INTO {table} ({names}) {rows}", values)
        if connection.vendor == "postgresql":
            # As its autovacuum would have, over the year.
            cursor.execute("ANALYZE")
