"""MIBGAS's published results, as the demo's price history and its traders' guide."""

import io
from datetime import date, timedelta
from pathlib import Path

from django.core.management import call_command
from django.db.models import Max

from mibgas_site.demo.fair_prices import FairPrices, RealPrice
from products.history import apply_published_changes
from trading.models import PublishedResult

# Far enough back to find a price for a contract that seldom has one.
LOOK_BACK = timedelta(days=14)


def load(path: Path) -> str:
    """Returns what the import has to say."""
    apply_published_changes()
    summary = io.StringIO()
    call_command("import_file", "results", str(path.absolute()), stdout=summary)
    return summary.getvalue().strip()


def fair_prices(since: date, until: date) -> FairPrices:
    """For trading on those days. Past the end of the results, their last prices hold."""
    results = PublishedResult.objects.filter(contract__isnull=False)
    latest = results.filter(day__lte=since).aggregate(day=Max("day"))["day"] or since
    rows = results.filter(day__range=(latest - LOOK_BACK, until)).values_list(
        "day", "contract__family", "first_delivery", "last_delivery", "reference", "last"
    )
    return FairPrices(
        RealPrice(day, family, first_delivery, last_delivery, price)
        for day, family, first_delivery, last_delivery, reference, last in rows
        if (price := last if reference is None else reference) is not None
    )
