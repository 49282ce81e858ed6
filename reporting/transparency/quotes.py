"""Publishes each book as it stood 15 minutes ago, by following its journal."""

import threading
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal
from itertools import groupby, islice
from operator import attrgetter
from typing import Any

from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_noop

from common import clock
from common.alerts import alert
from common.locking import back_office_transaction
from common.money import from_milli, shown_price
from common.revision import current_revision
from common.roles import StaffRole
from products.listings import Listing
from reporting.transparency.models import QuoteMark, QuotePublication
from reporting.transparency.pending import GRACE
from trading import journal
from trading.book_cache import BookCache
from trading.book_directory import product_of
from trading.disclosure import rules
from trading.engine import commands
from trading.engine.records import Order
from trading.engine.session import Session
from trading.market_data import is_book_visible
from trading.models import Book
from trading.units import from_micros, to_micros

Lines = list[dict[str, Any]]

PRICE_LEVELS = 5
# Journal entries in one transaction.
ROUND = 500
LATE = gettext_noop("Quotes were published late, the first of them from %(at)s.")

_memory = BookCache()
_memory_lock = threading.Lock()


def publish_due() -> None:
    behind = Q(quote_mark=None, sequence__gt=0) | Q(sequence__gt=F("quote_mark__sequence"))
    books = Book.objects.filter(behind, contract__segment__in=rules.segments())
    for book_id in list(books.values_list("pk", flat=True)):
        with _memory_lock:
            while _follow(book_id):
                pass


def _follow(book_id: int) -> bool:
    """One round. True if more may be due."""
    revision, until = current_revision(), to_micros(clock.now().astimezone(UTC) - rules.PUBLIC_DELAY)
    mark = QuoteMark.objects.filter(pk=book_id).first() or QuoteMark(book_id=book_id)
    start, listing = mark.sequence, product_of(revision, book_id).listing
    if all(stored.decoded().at > until for stored in journal.read(book_id, start + 1, start + 1)):
        return False
    last = QuotePublication.objects.filter(contract_id=book_id).order_by("pk").last()
    shown = (last.bids, last.asks) if last else ([], [])
    state = _memory.take(book_id, mark.sequence, mark.hash, mark.session_sequence)
    rows = []
    for stored in journal.read(book_id, start + 1, start + ROUND):
        entry = stored.decoded()
        if entry.at > until:
            break
        session, _outcome = journal.replay(state.session, entry.at, entry.command)
        state.session, state.last_at = session, entry.at
        state.sequence = mark.sequence = stored.sequence
        state.hash = mark.hash = stored.hash
        if isinstance(entry.command, commands.Open):
            mark.session_sequence = stored.sequence
        at = from_micros(entry.at)
        if (sides := public_sides(listing, session, at, revision)) != shown:
            shown = sides
            rows.append(QuotePublication(contract_id=book_id, day=session.day, at=at, bids=sides[0], asks=sides[1]))
    _memory.give_back(book_id, state)
    return _write(mark, start, rows) and mark.sequence == start + ROUND


@back_office_transaction()
def _write(mark: QuoteMark, start: int, rows: list[QuotePublication]) -> bool:
    """False if another worker got there first."""
    if QuoteMark.objects.filter(pk=mark.pk).exclude(sequence=start).exists():
        return False
    now = clock.now()
    for row in rows:
        row.published_at = now
    QuotePublication.objects.bulk_create(rows)
    mark.save()
    if rows and rows[0].at.astimezone(UTC) + rules.PUBLIC_DELAY + GRACE <= now:
        key, link = f"late-quotes:{now:%Y-%m-%dT%H}", reverse("admin:reporting_pending_publications")
        alert(StaffRole.SUPERVISION, key, LATE, link, at=f"{rows[0].at:%Y-%m-%d %H:%M}")
    return True


def public_sides(listing: Listing, session: Session, at: datetime, revision: int) -> tuple[Lines, Lines]:
    thresholds = rules.thresholds_at(listing, at, revision)
    if not (thresholds.liquid and is_book_visible(session)):
        return [], []
    bids, asks = (
        _lines((order for order in side if rules.publishes_order(listing, thresholds, order)), listing.tick)
        for side in (session.book.buys, session.book.sells)
    )
    return bids, asks


def _lines(orders: Iterable[Order], tick: Decimal) -> Lines:
    """Orders at one price stay apart (5.1.1.2 f)."""
    return [
        {"price": str(shown_price(from_milli(price), tick)), "quantity": order.visible}
        for price, level in islice(groupby(orders, attrgetter("price")), PRICE_LEVELS)
        for order in level
    ]
