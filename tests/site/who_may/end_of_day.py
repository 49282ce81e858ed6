from tests.site.roles import FINANCE, OPERATIONS, READERS, WATCHERS

STAFF = WATCHERS | FINANCE
ADMIN_MODELS = {
    "clearing_clearingday": (STAFF, {"enter_rate": OPERATIONS}),
    "clearing_settlementprice": (STAFF, {"import": OPERATIONS, "export": STAFF, "export_xlsx": STAFF}),
    "clearing_pricedeadline": (STAFF, {"add": OPERATIONS, "delete": OPERATIONS}),
    **{f"clearing_{model}": (STAFF, {}) for model in ("position", "margin", "cascadeleg", "delivery")},
}
ROUTES = {
    "admin:clearing_prices_of_day": OPERATIONS,
    "portal:settlement_prices": READERS,
    "api:settlement_prices": {"GET": READERS},
}
