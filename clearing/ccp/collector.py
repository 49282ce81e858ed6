"""Finds the trades, cancellations and last prices that the CCP has not been told of. Order entry does nothing for it.

Trade ids cannot serve as a cursor: on PostgreSQL, transactions on different books commit out of id order. But each
book numbers its own trades without gaps, under its lock, so each book has a mark.
"""

import time

from django.db.models import F, Max, Q, QuerySet

from agents.models import SegmentAdmission
from clearing.ccp import items, segments, stream
from clearing.ccp.items import Item
from clearing.ccp.models import CcpBookMark, CcpLink, CcpMessage, CcpSentPrice
from common import clock, sql
from trading.book_writer import trade_number, trade_reference
from trading.models import Book, DailyPrice, Trade, TradeCancellation

Kind = CcpMessage.Kind
# Most books have had a few trades or none since the last look.
FIRST_LOOK = 16


def collect(seconds: float = 1) -> None:
    deadline = time.monotonic() + seconds
    for link in segments.running_links().filter(starts_on__lte=clock.today()):
        while not _collect_round(link) and time.monotonic() < deadline:
            pass


def rewind(link: CcpLink) -> None:
    """Sets the marks of a locked link so that all from its first day on is sent."""
    CcpBookMark.objects.filter(book__contract__segment=link.segment).delete()
    CcpSentPrice.objects.filter(price__contract__segment=link.segment, price__day__gte=link.starts_on).delete()
    earlier = items.own_trades(link.segment).filter(day__lt=link.starts_on).exclude(buy_order=None)
    last_of_each = Trade.objects.filter(pk__in=earlier.values("contract").annotate(last=Max("pk")).values("last"))
    CcpBookMark.objects.bulk_create(
        CcpBookMark(book_id=book_id, last_trade=trade_number(reference))
        for book_id, reference in last_of_each.values_list("contract", "reference")
    )
    link.begun, link.last_otc_trade, link.last_cancellation = False, 0, 0


def _collect_round(seen: CcpLink) -> bool:
    """True if nothing is left. It reads before it locks, because on SQLite orders wait for whoever writes."""
    link = CcpLink.objects.get(pk=seen.pk)
    before = _progress(link)
    # Effects are read before their causes and told after them, so a cancellation or price never precedes its trade.
    prices = list(_new_prices(link)[: stream.MOST_ITEMS])
    cancellations = list(_new_cancellations(link)[: stream.MOST_ITEMS])
    otc = list(_new_otc_trades(link)[: stream.MOST_ITEMS])
    matched, marks, books_done = _follow_books(link)
    if link.begun and not (prices or cancellations or otc or marks):
        return True
    trades = sorted(matched + items.of_trades(Trade.objects.filter(pk__in=otc)), key=lambda t: t["time"].timestamp())
    trades_done = books_done and len(otc) < stream.MOST_ITEMS
    if not trades_done:
        prices, cancellations = [], []
    cancelled = items.of_cancellations(Trade.objects.filter(cancellation__in=cancellations))
    with sql.prompt_transaction():
        link = stream.locked(link)
        if not link.running or _progress(link) != before:
            return not link.running  # Another worker, or staff, came first.
        if not link.begun:
            stream.append_whole(link, Kind.AGENTS, _agents(link))
        stream.append(link, Kind.TRADES, trades)
        stream.append(link, Kind.CANCELLATIONS, cancelled)
        stream.append(link, Kind.LAST_PRICES, [items.of_price(price) for price in prices])
        CcpSentPrice.objects.bulk_create(CcpSentPrice(price=price) for price in prices)
        CcpBookMark.objects.bulk_create(
            marks, update_conflicts=True, unique_fields=["book"], update_fields=["sequence", "last_trade"]
        )
        link.begun = True
        link.last_otc_trade = max(otc, default=link.last_otc_trade)
        link.last_cancellation = max(cancellations, default=link.last_cancellation)
        link.save()
    return trades_done and max(len(prices), len(cancellations)) < stream.MOST_ITEMS


def _progress(link: CcpLink) -> tuple[object, ...]:
    return link.starts_on, link.begun, link.last_number


def _agents(link: CcpLink) -> list[Item]:
    places = SegmentAdmission.objects.filter(segment=link.segment).exclude(admitted_on=None)
    held = places.exclude(withdrawn_on__lt=link.starts_on).select_related("agent").order_by("agent__eic", "pk")
    return [items.of_agent(each.agent, admitted_on=each.admitted_on, withdrawn_on=each.withdrawn_on) for each in held]


def _follow_books(link: CcpLink) -> tuple[list[Item], list[CcpBookMark], bool]:
    books = Book.objects.filter(contract__segment=link.segment).select_related("ccp_mark").order_by("pk")
    behind = books.filter(Q(ccp_mark=None, sequence__gt=0) | Q(sequence__gt=F("ccp_mark__sequence")))
    trades: list[Item] = []
    marks, done = [], True
    for book in behind:
        mark = getattr(book, "ccp_mark", None) or CcpBookMark(book_id=book.pk)
        found = _trades_after(mark, FIRST_LOOK)
        if len(found) == FIRST_LOOK:
            found = _trades_after(mark, stream.MOST_ITEMS)
        mark.last_trade += len(found)
        # The book's row was read before its trades, so all up to this place in its journal has been seen.
        if len(found) < stream.MOST_ITEMS:
            mark.sequence = book.sequence
        else:
            done = False
        marks.append(mark)
        trades += [trade for trade in found if trade["day"] >= link.starts_on]
    return trades, marks, done


def _trades_after(mark: CcpBookMark, most: int) -> list[Item]:
    references = [trade_reference(mark.book_id, mark.last_trade + step) for step in range(1, most + 1)]
    return items.of_trades(Trade.objects.filter(reference__in=references, imported=False))


# OTC trades and cancellations are written under the back office's lock, so they commit in id order.
def _new_otc_trades(link: CcpLink) -> "QuerySet[Trade, int]":
    new = items.own_trades(link.segment).filter(buy_order=None, pk__gt=link.last_otc_trade, day__gte=link.starts_on)
    return new.order_by("pk").values_list("pk", flat=True)


def _new_cancellations(link: CcpLink) -> "QuerySet[TradeCancellation, int]":
    new = TradeCancellation.objects.filter(pk__gt=link.last_cancellation, at__date__gte=link.starts_on)
    own = new.filter(trade__contract__segment=link.segment, trade__imported=False)
    return own.order_by("pk").values_list("pk", flat=True)


def _new_prices(link: CcpLink) -> QuerySet[DailyPrice]:
    closing = DailyPrice.objects.filter(contract__segment=link.segment, closed=True, day__gte=link.starts_on)
    return closing.filter(sent_to_ccp=None).select_related("contract").order_by("pk")
