"""Who may see the weekly positions: anyone the public's copy, and staff the authority's."""

from tests.site.roles import ANYONE, WATCHERS

ADMIN_MODELS = {"reporting_weeklyholdings": (WATCHERS, {"download": WATCHERS})}
ROUTES = {"public:holdings": ANYONE, "public:holdings_file": ANYONE}
ARGUMENTS = {"public:holdings_file": {"segment": "cimd", "day": "2026-11-06"}}
