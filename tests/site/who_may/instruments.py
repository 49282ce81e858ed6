from datetime import date
from decimal import Decimal

from products.instruments.models import AddedFamily, Instrument, ThresholdSet
from tests.site.roles import OPERATIONS, READERS, STAFF, TRADER

ACTIONS = ["include", "extend_hours", "suspend", "reinstate", "exclude_from_trading"]
ADMIN_MODELS = {
    "products_instrument": (STAFF, dict.fromkeys(ACTIONS, OPERATIONS)),
    "products_thresholdset": (STAFF, {"issue": OPERATIONS, "revise": OPERATIONS}),
    "products_addedfamily": (STAFF, {"issue": OPERATIONS}),
}
ROUTES = {
    "portal:instruments": READERS,
    "portal:request_instrument": {"POST": TRADER},
    "api:instruments": {"GET": READERS, "POST": TRADER},
}


def add_records(world):
    day, of = date(2026, 1, 1), {"venue": "cimd", "family": "Dutch Peaks"}
    Instrument.objects.create(**of, segment="cimd", code="Dutch Peaks 28", included_on=day, status_since=day)
    ThresholdSet.objects.create(**of, effective_from=day)
    terms = {"commodity": "gas", "place": "EX", "settlement": "physical", "tick": Decimal("0.01"), "max_quantity": 9}
    AddedFamily.objects.create(venue="cimd", segment="cimd", name="Example Hub", **terms)
