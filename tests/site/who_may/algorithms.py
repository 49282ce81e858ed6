from tests.site.roles import OPERATIONS, READERS, STAFF, SUPERVISION
from trading.algorithms.register import register

ADMIN_MODELS = {"trading_algorithm": (STAFF, {"register": OPERATIONS, "revoke": OPERATIONS | SUPERVISION})}
ROUTES = {"api:algorithms": {"GET": READERS}}


def add_records(world):
    register(None, "SLICE-1", "Slicer", "Splits an order over the day.")
