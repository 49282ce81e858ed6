"""Who may grant live data. Its routes take a subscriber's token, which no role has."""

from datetime import date

from reporting.live_data.subscriptions import subscribe
from tests.site.roles import FINANCE, OPERATIONS, WATCHERS

ADMIN_MODELS = {"reporting_livesubscription": (WATCHERS | FINANCE, {"grant": OPERATIONS, "revoke": OPERATIONS})}
ROUTES = {"api:live_quotes": {"GET": set()}, "api:live_trades": {"GET": set()}}


def add_records(world):
    subscribe(None, "Example Data, S.L.", "LD-1", date(2026, 12, 31))
