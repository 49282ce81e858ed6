from datetime import date

from clearing.spot_settlement.models import SettlementPeriod
from common import clock
from tests.site.roles import FINANCE, INVOICES, READERS, TRADER, WATCHERS
from trading.future_orders.models import FutureOrder

VIEWERS = WATCHERS | FINANCE
ADMIN_MODELS = {
    "clearing_guarantee": (VIEWERS, {"usage": VIEWERS, "deposit": FINANCE, "release": FINANCE, "expire": FINANCE}),
    "clearing_cashstatement": (VIEWERS, {"mark_paid": FINANCE}),
    "clearing_settlementperiod": (VIEWERS, {"download": VIEWERS}),
    "trading_futureorder": (WATCHERS, {}),
}
ROUTES = {
    "portal:guarantees": READERS,
    "api:guarantees": {"GET": READERS},
    "portal:cash_statements": INVOICES,
    "portal:cash_statement": INVOICES,
    "portal:future_orders": READERS,
    "portal:cancel_future_order": {"POST": TRADER},
    "api:future_orders": {"GET": READERS, "POST": TRADER},
    "api:future_order": {"GET": READERS, "DELETE": TRADER},
}
ARGUMENTS = {
    "portal:cash_statement": "cash_statement",
    "portal:cancel_future_order": "future_order",
    "api:future_order": "future_order",
}


def add_records(world):
    monday, sunday = date(2026, 10, 19), date(2026, 10, 25)
    week = SettlementPeriod.objects.create(
        first_day=monday, last_day=sunday, closed_at=clock.now(), unbilled_from=sunday
    )
    world.cash_statement = week.statements.create(agent=world.agent, collections=0, payments=0, net=0)
    terms = {"product": "TVB DA Th261105", "side": "buy", "quantity": 1, "price": 30, "validity": "session"}
    world.future_order = FutureOrder.objects.create(
        agent=world.agent,
        posted_at=clock.now(),
        ref="held",
        day=date(2026, 11, 4),
        confirm=False,
        status="cancelled",
        **terms,
    )
