from common import clock
from tests.factories import make_agent
from tests.site.roles import OPERATIONS, READERS, SUPERVISION, TRADER, WATCHERS
from trading.error_trades.models import PriceReview

REVIEW_PAGES = ["note_report", "note_answer", "ask", "note_quote", "decide", "use_curve"]
ADMIN_MODELS = {
    "trading_pricereview": (WATCHERS, dict.fromkeys(REVIEW_PAGES, SUPERVISION)),
    "trading_correction": (WATCHERS, {"report": OPERATIONS, "authorise": SUPERVISION, "decline": SUPERVISION}),
    "trading_unsettledtrade": (WATCHERS, {"cancel": SUPERVISION}),
    "trading_pricemove": (WATCHERS, {"examine": SUPERVISION, "interrupt": SUPERVISION}),
    "trading_halt": (WATCHERS, {"force_majeure": SUPERVISION, "lift": SUPERVISION}),
}
ROUTES = {
    "portal:error_trades": READERS,
    "portal:report_error_trade": TRADER,
    "portal:answer_error_trade": TRADER,
    "portal:give_outside_quote": TRADER,
    "api:error_trades": {"GET": READERS, "POST": TRADER},
    "api:error_trade": {"GET": READERS},
    "api:error_trade_answer": {"POST": TRADER},
    "api:outside_quotes": {"GET": READERS},
    "api:outside_quote_answer": {"POST": TRADER},
}
ARGUMENTS = {
    "portal:report_error_trade": "trade",
    "portal:answer_error_trade": "price_review",
    "portal:give_outside_quote": "outside_quote",
    "api:error_trade": "price_review",
    "api:error_trade_answer": "price_review",
    "api:outside_quote_answer": "outside_quote",
}


def add_records(world):
    now = clock.now()
    world.price_review = PriceReview.objects.create(
        trade=world.trade, notifier=make_agent(), counterparty=world.agent, text="A slip.", notified_at=now
    )
    world.outside_quote = world.price_review.quotes.create(agent=world.agent, asked_at=now)
