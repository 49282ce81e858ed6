"""The admin's first page: the market's state, and the way to the day's work."""

from collections import Counter
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from common import clock, staff_menu
from common.alerts import alerts_of
from common.models import User
from trading import market_data
from trading.admin.desk import board_rows
from trading.models import DailyPrice, Trade
from trading.models.books import Phase

BUSIEST_BOOKS = 6
LATEST_ALERTS = 10


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    work = staff_menu.sidebar(request)
    queues = [item for section in work for item in section["items"] if item["badge"]]
    context |= {"title": _("Today"), "work": work, "queues": queues}
    if isinstance(request.user, User):
        context["alerts"] = alerts_of(request.user).filter(settled_at=None)[:LATEST_ALERTS]
    if request.user.has_perm("trading.view_book"):
        context["market"] = _market_state()
    return context


def _market_state() -> dict[str, Any]:
    books = market_data.overview(None)
    traded = sorted((book for book in books if book.volume_mwh), key=lambda book: -book.volume_mwh)
    phases = Counter(book.phase for book in books).most_common()
    closes = DailyPrice.objects.filter(closed=True).order_by("-day")
    return {
        "phases": [(Phase(phase).label, count) for phase, count in phases],
        "next_step_at": min((book.next_step_at for book in books if book.next_step_at), default=None),
        "trades_today": Trade.objects.standing().filter(day=clock.today()).count(),
        "last_close": closes.values_list("day", flat=True).first(),
        "busiest": board_rows(traded[:BUSIEST_BOOKS]),
    }
