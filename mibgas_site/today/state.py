"""How the market and the workers are doing."""

from collections import Counter, defaultdict
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from redis import RedisError

from common import clock
from common.templatetags.figures import figure
from mibgas_site import health
from mibgas_site.panels import Panel, Row, list_of
from products.venues import all_segments
from trading import market_data
from trading.admin.desk import board_rows
from trading.models import Book, Trade
from trading.models.books import Phase

BUSIEST_BOOKS = 5
# Each with the seconds after which its silence is a fault. A long task keeps its worker from answering.
WORKERS = {
    "sessions": (gettext_lazy("Sessions"), 30),
    "office": (gettext_lazy("Mail and daily work"), 120),
    "batch": (gettext_lazy("Long work"), 1800),
}


def market() -> dict[str, Any]:
    books = market_data.overview(None)
    traded = sorted((book for book in books if book.volume_mwh), key=lambda book: -book.volume_mwh)
    by_segment = defaultdict(list)
    for book in books:
        by_segment[book.listing.segment].append(book)
    rows = [Row(all_segments()[segment], note=_state_of(its_books)) for segment, its_books in by_segment.items()]
    return {
        "sessions": Panel(_("Sessions"), rows, list_of(Book), empty=_("No contract is listed today.")),
        "trades_today": Trade.objects.standing().filter(day=clock.today()).count(),
        "busiest": board_rows(traded[:BUSIEST_BOOKS]),
    }


def _state_of(books: list[Any]) -> str:
    phases = Counter(Phase(book.phase).label for book in books).most_common()
    if len(phases) > 1:
        return ", ".join(f"{phase}: {count}" for phase, count in phases)
    step = min((book.next_step_at for book in books if book.next_step_at), default=None)
    if step is None:
        return str(phases[0][0])
    until = date_format(step.astimezone(clock.MARKET_ZONE), "D H:i")
    return _("%(phase)s until %(time)s") % {"phase": phases[0][0], "time": until}


def workers() -> Panel:
    try:
        ages = health.seconds_since_workers_ran()
    except RedisError:
        return Panel(_("Workers"), [Row("Redis", note=_("Not answering"), urgent=True)])
    rows = []
    for queue, (name, patience) in WORKERS.items():
        if (age := ages[queue]) is None:
            rows.append(Row(name, note=_("Has not run"), urgent=True))
        elif age > patience:
            rows.append(Row(name, note=_("Silent for %s min") % figure(max(round(age / 60), 1)), urgent=True))
        else:
            rows.append(Row(name, note=_("Running")))
    return Panel(_("Workers"), rows)
