"""One answer to a screen's poll: the parts that differ from those it has."""

import time
from collections.abc import Callable, Collection
from typing import Any

from django.utils.translation import get_language

from agents.access import Actor
from common import clock
from common.errors import Refused
from common.instance import read_state
from trading.credit.tradable import CreditView
from trading.kill_switch import require_released
from trading.screen import own_rows, panels
from trading.screen.board import OUTSIDER, Board, Snapshot, board_of
from trading.screen.memo import Memo, Part
from trading.screen.positions import positions
from trading.screen.pulse import Pulse, take_pulse

# What the pulse does not watch (fees, daily prices, read messages) is read again this often.
RECHECK_SECONDS = 60

_parts: Memo[Part] = Memo()
_credit: Memo[CreditView] = Memo()


def tick(actor: Actor, product: str, *, whole: bool, seen: Collection[str]) -> dict[str, Any]:
    """`seen` is the `seen` of the last answer, split at its dots."""
    state = read_state()
    now = clock.now(state)
    board = board_of(state.revision, now.date())
    parts = Screen(actor, board, take_pulse(actor.agent_id, board.book_ids)).parts(product, whole)
    tags = {name: f"{number}-{part.tag}" for number, (name, part) in enumerate(parts.items())}
    changed = {name: part.content for name, part in parts.items() if tags[name] not in seen}
    return {"now": now, **changed, "seen": ".".join(tags.values())} if changed else {"now": now}


class Screen:
    """One agent's, at one pulse."""

    def __init__(self, actor: Actor, board: Board, pulse: Pulse) -> None:
        self.actor, self.agent_id, self.board, self.pulse = actor, actor.agent_id, board, pulse
        self.listings = [each.listing for each in board.products.values()]
        self.books = board.snapshots(pulse.journals)
        in_books = [each.trade_counts.get(self.agent_id) for each in self.books.values()]
        self.traded = (in_books, pulse.trades_outside_books, pulse.cancellations)
        self.credit = _credit.get(
            self.agent_id,
            (self._age(self.agent_id), self.traded, pulse.credit_limits),
            lambda: CreditView(self.agent_id, board.today, self.listings),
        )

    def parts(self, product: str, whole: bool) -> dict[str, Part]:
        actor, today, language = self.actor, self.board.today, get_language()
        resting = [each.orders.get(self.agent_id) for each in self.books.values()]
        return {
            "contracts": self._shared(("contracts", language), None, lambda: panels.contracts(self.listings, today)),
            "quotes": Part.of(self.board.quotes(self.books, self.agent_id, self.credit)),
            "stopped": Part.of(self._is_stopped()),
            "orders": self._own("orders", resting, lambda: own_rows.orders(actor)),
            "trades": self._own("trades", self.traded, lambda: own_rows.trades(actor, today)),
            "positions": self._own("positions", self.traded, lambda: positions(actor, today)),
            "messages": self._own((actor.user_id, language), self.pulse.messages, lambda: panels.messages(actor)),
            **self._chosen(product if product in self.books else self._first_with_prices(), whole),
        }

    def _chosen(self, code: str | None, whole: bool) -> dict[str, Part]:
        if code is None:
            return {"product": Part.of(None)}
        _catalogue, listing, book_id = self.board.products[code]
        book = self.books[code]
        return {
            "product": Part.of(code),
            "book": self._depth(code, book, whole),
            "own_lines": Part.of([str(priority) for priority, *_terms in book.orders.get(self.agent_id, ())]),
            "daily_prices": self._shared(("prices", code), None, lambda: panels.daily_prices(listing, book_id)),
        }

    def _depth(self, code: str, book: Snapshot, whole: bool) -> Part:
        listing = self.board.products[code].listing
        if not book.head:
            return Part.of({"visible": False, "buys": [], "sells": [], "trades": [], "complete": True})
        if book.personal or (not book.visible and self.agent_id in book.orders):
            state = (code, whole, book.head, self.credit.free)
            return self._own(("book", self.actor.user_id), state, lambda: panels.book(self.agent_id, listing, whole))
        return self._shared(("book", code, whole), book.head, lambda: panels.book(OUTSIDER, listing, whole))

    def _first_with_prices(self) -> str | None:
        return next((code for code, each in self.books.items() if each.has_prices), next(iter(self.books), None))

    def _is_stopped(self) -> bool:
        try:
            require_released(self.board.revision, self.agent_id)
        except Refused:
            return True
        return False

    def _own(self, name: object, state: object, read: Callable[[], Any]) -> Part:
        return _parts.get((self.agent_id, name), (self._age(self.agent_id), state), lambda: Part.of(read()))

    def _shared(self, name: object, state: object, read: Callable[[], Any]) -> Part:
        return _parts.get((OUTSIDER, name), (self._age(0), state), lambda: Part.of(read()))

    def _age(self, stagger: int) -> object:
        """Agents are rechecked in different seconds, so that the work is spread."""
        return self.board.revision, self.board.today, (time.monotonic() + stagger) // RECHECK_SECONDS
