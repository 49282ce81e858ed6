from datetime import date

from products.switching.models import SegmentSwitch
from tests.site.roles import OPERATIONS, STAFF
from trading.variation.models import VariationLimit

ADMIN_MODELS = {
    "products_segmentswitch": (STAFF, {"switch": OPERATIONS}),
    "trading_variationlimit": (STAFF, {"issue": OPERATIONS}),
}


def add_records(world):
    SegmentSwitch.objects.get_or_create(segment="futures", defaults={"is_running": True})
    VariationLimit.objects.create(segment="omip", unit="percent", effective_from=date(2026, 1, 1), reason="Example")
