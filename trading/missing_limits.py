"""The CCP's price limits are due before each session (futures annex, 4.3). Staff are warned while any lack."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse
from django.utils.translation import gettext_noop

from common import alerts, clock
from common.instance import is_test
from common.models import Alert
from common.revision import current_revision
from common.roles import StaffRole
from products.listings import Listing
from products.switching.running import running_listings
from products.venues import get_segment
from trading.ccp_limits import limits_for
from trading.standing_instructions import schedule_of
from trading.units import from_micros

TIME_TO_CHASE = timedelta(hours=1)
KEY = "ccp_limits:"
MISSING = gettext_noop(
    "The CCP's price limits for %(day)s are missing for some contracts, such as %(product)s."
    " They trade within their product's limits alone (futures annex, 4.3)."
)


def warn() -> None:
    """Once a day, and never on a test instance, which has no CCP."""
    if is_test():
        return
    today = clock.today()
    key, lacking = f"{KEY}{today}", next(_lacking(today), None)
    if lacking:
        link = reverse("admin:trading_ccplimit_changelist")
        alerts.alert(StaffRole.OPERATIONS, key, MISSING, link, day=today, product=lacking.code)
    for raised in Alert.objects.filter(key__startswith=KEY, settled_at=None):
        if raised.key != key or not lacking:
            alerts.settle(raised.key)


def _lacking(day: date) -> Iterator[Listing]:
    revision, soon = current_revision(), clock.now() + TIME_TO_CHASE
    for listing in running_listings(day, revision):
        segment = get_segment(listing.segment)
        # A segment with variation limits gets its range from the last settlement price instead.
        if not listing.order_book or not segment.settled_by_ccp or segment.variation_limits:
            continue
        opens_at = from_micros(schedule_of(listing, day, revision)[0].at)
        if opens_at <= soon and limits_for(listing, day, revision) is None:
            yield listing
