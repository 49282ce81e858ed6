"""Who may see and change the codes that REMIT reports need."""

from tests.site.roles import OPERATIONS, WATCHERS

ADMIN_MODELS = {
    # There is only one, and a test instance has it.
    "reporting_remitidentity": (WATCHERS, {}),
    "reporting_marketplace": (WATCHERS, {"add": OPERATIONS}),
    "reporting_deliverypoint": (WATCHERS, {"add": OPERATIONS}),
}
