"""A link to a made-up CCP, which has acknowledged the last session and left one trade off its list."""

from datetime import datetime

from clearing.ccp import acknowledgements, collector, documents, items, links, reconciliation
from clearing.ccp.models import CcpLink
from common import clock

SEGMENT = "futures"


def seed(start: datetime) -> None:
    trades = items.own_trades(SEGMENT)
    day = trades.filter(day__lt=start.date()).order_by("-day").values_list("day", flat=True).first() or start.date()
    with clock.held_at(start):
        link = links.start(
            None, SEGMENT, "Example Clearing, S.A.", CcpLink.Route.FOLDER, day, links.MOST_ANSWER_MINUTES
        )
        collector.collect()
        numbers = link.messages.values_list("number", flat=True)
        acknowledgements.take(None, link, [documents.Answer(number, "accepted") for number in numbers])
        rows = trades.filter(day=day, cancellation__isnull=True).order_by("pk")
        columns = rows.values_list("reference", "contract__code", "price", "quantity", "buyer__eic", "seller__eic")
        listed = [documents.ListedTrade(*row) for row in columns][:-1]
        reconciliation.reconcile(None, link, documents.TradeList("ccp-link/1", SEGMENT, day, listed))
