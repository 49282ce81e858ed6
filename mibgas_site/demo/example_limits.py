"""Made-up CCP limits around the simulated traders' prices."""

from datetime import date
from decimal import Decimal

from common import audit, clock
from common.locking import back_office_transaction
from mibgas_site.demo import cast, real_results
from mibgas_site.demo.fair_prices import is_spread
from products.catalogue import catalogue
from products.switching.running import running_listings
from products.venues import DEFAULT_VENUE
from trading import ccp_limit_changes
from trading.ccp_limit_changes import GivenLimit
from trading.models import CcpLimit

# Wider than the notice range, so that both kinds of limit can be tried.
OUTRIGHT_MARGIN = 10
SPREAD_MARGIN = 7


def load_due() -> None:
    """For today's session and the next, unless they have some."""
    calendar, today = catalogue(DEFAULT_VENUE).calendar, clock.today()
    for day in calendar.open_days(today, calendar.next_open(today)):
        if not CcpLimit.objects.filter(day=day).exists():
            _load(day)


@back_office_transaction()
def _load(day: date) -> None:
    prices, given = real_results.fair_prices(day, day), []
    for listing in (each for each in running_listings(day) if each.segment == cast.SEGMENT):
        middle = Decimal(round(prices.of(listing, day)))
        margin = SPREAD_MARGIN if is_spread(listing) else OUTRIGHT_MARGIN
        given.append(GivenLimit(listing, day, middle - margin, middle + margin))
    ccp_limit_changes.store(None, given)
    audit.record(None, "demo.ccp_limits_loaded", day=day)
