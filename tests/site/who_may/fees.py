from tests.site.roles import ADMINISTRATOR, AUDITOR, FINANCE, SIGNED_IN

READ = FINANCE | AUDITOR
TERMS = {"end": FINANCE, "remove": FINANCE}
ADMIN_MODELS = {
    "invoicing_feereview": (READ, {"add": FINANCE, "delete": FINANCE, "try_out": READ, "publish": FINANCE}),
    "invoicing_feerejection": (READ, {}),
    "invoicing_agreeditem": (READ, TERMS | {"agree": FINANCE, "commission": FINANCE}),
    "invoicing_rebate": (READ, TERMS | {"grant": FINANCE}),
}
ROUTES = {"portal:fees": SIGNED_IN, "portal:reject_fees": ADMINISTRATOR}
