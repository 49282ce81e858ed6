"""How much of an agent's guarantees is taken. It is worked out from orders, trades and statements, never stored."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from common import clock, sql
from common.locking import lock_exposures
from common.money import CENT, from_milli
from trading.cover import guaranteed_segments

# One statement, so one snapshot: an auction that turns an order into a trade meanwhile is counted exactly once.
# Prices are stored in thousandths and amounts in cents.
_FIGURES = """
WITH unbilled AS (
    SELECT t.buyer_id, t.price, t.volume_mwh FROM trading_trade t JOIN products_contract c ON c.id = t.contract_id
    WHERE c.segment IN {segments} AND (t.buyer_id = %s AND t.price > 0 OR t.seller_id = %s AND t.price < 0)
    AND t.day >= COALESCE((SELECT unbilled_from FROM clearing_settlementperiod ORDER BY id DESC LIMIT 1), '2000-01-01')
    AND NOT EXISTS (SELECT 1 FROM trading_tradecancellation x WHERE x.trade_id = t.id)
    AND NOT EXISTS (SELECT 1 FROM clearing_cashstatementline l WHERE l.trade_id = t.id)
)
SELECT
    (SELECT 10 * SUM(balance) FROM clearing_guarantee WHERE agent_id = %s AND (last_day IS NULL OR last_day >= %s)),
    (SELECT SUM(ABS(o.price) * o.quantity * c.volume_mwh)
        FROM trading_order o JOIN products_contract c ON c.id = o.contract_id
        WHERE o.status = 'open' AND c.segment IN {segments} AND o.agent_id = %s
        AND (o.side = 'buy' AND o.price > 0 OR o.side = 'sell' AND o.price < 0)),
    (SELECT SUM(ABS(price) * volume_mwh) FROM unbilled),
    (SELECT -10 * SUM(net) FROM clearing_cashstatement WHERE agent_id = %s AND paid_on IS NULL AND net < 0)
"""


@dataclass(frozen=True)
class Usage:
    """In euros. What is taken is rounded up to the cent."""

    held: Decimal
    orders: Decimal
    trades: Decimal
    statements: Decimal

    @property
    def free(self) -> Decimal:
        return self.held - self.orders - self.trades - self.statements

    @property
    def shortfall(self) -> Decimal:
        """What would be missing even with every order withdrawn."""
        return max(self.trades + self.statements - self.held, Decimal("0.00"))


def usage_of(agent_id: int) -> Usage:
    segments = guaranteed_segments()
    values = [*segments, agent_id, agent_id, agent_id, clock.today().isoformat(), *segments, agent_id, agent_id]
    [figures] = sql.fetch(_FIGURES.format(segments=sql.places(segments)), values)
    return Usage(*(from_milli(int(figure or 0)).quantize(CENT, ROUND_CEILING) for figure in figures))


def locked_usage_of(agent_id: int) -> Usage:
    """It holds until the transaction ends. Call it after locking books."""
    lock_exposures()
    return usage_of(agent_id)
