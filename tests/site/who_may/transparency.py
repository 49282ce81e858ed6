"""Who may read the delayed quotes and trades, and what is still to be published."""

from tests.site.roles import ANYONE, WATCHERS

ADMIN_MODELS = {"reporting_tradepublication": (WATCHERS, {})}
ROUTES = {
    **dict.fromkeys(["public:transparency", "public:published_trades", "public:published_quotes"], ANYONE),
    "api:public_trades": {"GET": ANYONE},
    "api:public_quotes": {"GET": ANYONE},
    "admin:reporting_pending_publications": WATCHERS,
}
