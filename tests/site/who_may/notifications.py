"""Who may see and send notifications to the technical managers."""

from datetime import date, datetime

from clearing.notifications.models import BalancingArea, Notification, OwnClearing
from common.clock import MARKET_ZONE
from tests.site.roles import OPERATIONS, READERS, WATCHERS

ADMIN_MODELS = {
    "clearing_notification": (WATCHERS, {"send": OPERATIONS, "download": WATCHERS}),
    "clearing_balancingarea": (WATCHERS, {"add": OPERATIONS}),
    "clearing_ownclearing": (WATCHERS, {"choose": OPERATIONS}),
}
ROUTES = {"portal:notifications": READERS, "api:notifications": {"GET": READERS}}


def add_records(world):
    day, moment = date(2026, 1, 2), datetime(2026, 1, 1, tzinfo=MARKET_ZONE)
    Notification.objects.create(place="PVB", gas_day=day, ccp_segment="futures", version=1, made_at=moment)
    BalancingArea.objects.create(place="PVB", manager_eic="21XEXAMPLE-TM--1", point_eic="21YEXAMPLE-PVB-1")
    OwnClearing.objects.create(segment="futures", first_gas_day=day, by_operator=False, set_at=moment)
