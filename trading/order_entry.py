"""Enters, modifies and withdraws agents' orders. An order is confirmed when one of these functions returns."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import msgspec
from django.db import IntegrityError, connection
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from agents.access import Actor, Right, principals_of
from agents.standing import standing_of
from common import clock, sql
from common.errors import Refused
from common.models import User
from common.money import to_milli
from common.revision import current_revision
from trading import models, notice_limits, session_terms
from trading.algorithms.usable import require_usable
from trading.book_cache import MAX_BOOKS
from trading.book_directory import product_named
from trading.book_writer import fingerprint
from trading.cover import Cover, added_by, needs_cover
from trading.engine import commands
from trading.engine.records import Refusal
from trading.instruments.filters import require_acceptable
from trading.instruments.interest import open_for_order
from trading.kill_switch import require_released
from trading.live_book import LiveBook, locked_book, locked_books
from trading.order_requests import Modification, OrderRequest
from trading.refusals import worded
from trading.screening import credit_of
from trading.sessions import open_books
from trading.shared_commits import SharedCommits

__all__ = [
    "Modification",
    "OrderRequest",
    "Receipt",
    "cancel",
    "cancel_for",
    "modify",
    "modify_for",
    "place",
    "place_batch",
    "place_for",
    "place_in",
    "require_power",
    "require_trader",
]


class Receipt(NamedTuple):
    id: int
    ref: str
    status: str
    # False when the same request had been accepted before.
    created: bool


# An agent's references, each with what was asked under it and the receipt to give again.
KnownRefs = dict[str, tuple[str, Receipt]]


class _Sent(NamedTuple):
    actor: Actor
    request: OrderRequest
    book_id: int | Refused


def place(actor: Actor, request: OrderRequest) -> Receipt:
    require_trader(actor)
    sent = _Sent(actor, request, _find_book(current_revision(), actor, request))
    if isinstance(sent.book_id, Refused) or connection.in_atomic_block:
        [result] = _commit([sent])
    else:
        result = _queue_for(sent.book_id, get_language()).run(sent)
    if isinstance(result, Refused):
        raise result
    return result


def place_batch(actor: Actor, requests: Sequence[OrderRequest]) -> list[Receipt | Refused]:
    """Enter orders in turn, in one transaction. Each is accepted or refused on its own."""
    require_trader(actor)
    revision = current_revision()
    book_ids: dict[str, int | Refused] = {}
    sent = []
    for request in requests:
        # A refusal is not kept: a later order may be good enough to open the book.
        if not isinstance(book_ids.get(request.product), int):
            book_ids[request.product] = _find_book(revision, actor, request)
        sent.append(_Sent(actor, request, book_ids[request.product]))
    return _commit(sent)


def place_in(book: LiveBook, orders: Sequence[tuple[Actor, OrderRequest]]) -> list[Receipt | Refused]:
    """Enter orders in turn in a book that is already locked, and has nothing left to write."""
    return _place_each({book.id: book}, [_Sent(actor, request, book.id) for actor, request in orders])


def modify(actor: Actor, order_id: int, modification: Modification) -> None:
    def change(book: LiveBook, side: str) -> None:
        command = modification.command(order_id, actor.agent_id, to_milli(book.listing.tick))
        _enter(book, actor, command, side, modification.confirm, Cover())

    _on_own_order(actor, order_id, change)


def cancel(actor: Actor, order_id: int) -> None:
    def withdraw(book: LiveBook, side: str) -> None:
        require_power(book, actor)
        book.execute(commands.Cancel(order_id, actor.agent_id, actor.representative_id), actor.user_id)

    _on_own_order(actor, order_id, withdraw)


def place_for(staff: User, agent_id: int, request: OrderRequest) -> Receipt:
    """On a client's behalf, with all the client's checks. The caller checks the user's permission, and audits."""
    return place(_on_behalf(staff, agent_id), request)


def modify_for(staff: User, agent_id: int, order_id: int, modification: Modification) -> None:
    modify(_on_behalf(staff, agent_id), order_id, modification)


def cancel_for(staff: User, agent_id: int, order_id: int) -> None:
    cancel(_on_behalf(staff, agent_id), order_id)


def _on_behalf(staff: User, agent_id: int) -> Actor:
    if not (staff.is_active and staff.is_staff):
        raise Refused("permission_denied", _("Only the operator's staff may act on a client's behalf."), status=403)
    return Actor(staff.pk, agent_id, frozenset({Right.TRADE}))


def require_trader(actor: Actor) -> None:
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("This user may not trade for the agent (rule 4.3.4)."), status=403)


def require_power(book: LiveBook, actor: Actor) -> None:
    """Asked again under the book's lock: the power may have been revoked while the request waited for it."""
    if actor.intermediary_id and actor.agent_id not in principals_of(book.revision, actor.intermediary_id, book.today):
        raise Refused("no_power", _("You hold no power in force from this agent (rule 2.2.4)."), status=403)


def _find_book(revision: int, actor: Actor, request: OrderRequest) -> int | Refused:
    try:
        product = product_named(revision, request.product)
    except Refused as refused:
        return refused
    if product.book_id is not None:
        return product.book_id
    try:
        if product.listing.on_demand:
            require_usable(revision, product.listing, actor.agent_id, request.algorithm)
            open_for_order(actor, request, product)
        else:
            session_terms.require_order_book(product.catalogue, product.listing, clock.today())
            open_books([product.listing])
    except (Refusal, Refused) as refusal:
        return worded(refusal, product.listing)
    return _find_book(current_revision(), actor, request)


@lru_cache(maxsize=MAX_BOOKS)
def _queue_for(book_id: int, language: str) -> SharedCommits[_Sent, Receipt | Refused]:
    """One for each language too, because the thread that commits words everyone's refusals."""
    return SharedCommits(_commit)


def _commit(orders: Sequence[_Sent]) -> list[Receipt | Refused]:
    try:
        return _place_all(orders)
    except IntegrityError:
        # One reference was sent to two books at once, and the other won. This time it is known.
        return _place_all(orders)


def _place_all(orders: Sequence[_Sent]) -> list[Receipt | Refused]:
    with locked_books(each.book_id for each in orders if isinstance(each.book_id, int)) as books:
        return _place_each(books, orders)


def _place_each(books: dict[int, LiveBook], orders: Sequence[_Sent]) -> list[Receipt | Refused]:
    refs: dict[int, list[str]] = defaultdict(list)
    for actor, request, _book_id in orders:
        refs[actor.agent_id].append(request.ref)
    known = {agent_id: _known_refs(agent_id, own) for agent_id, own in refs.items()}
    cover = Cover()
    results: list[Receipt | Refused] = []
    for actor, request, book_id in orders:
        if isinstance(book_id, Refused):
            results.append(book_id)
            continue
        try:
            results.append(_place(books[book_id], actor, request, known[actor.agent_id], cover))
        except (Refusal, Refused) as refusal:
            results.append(worded(refusal, books[book_id].listing))
    return results


def _known_refs(agent_id: int, refs: list[str]) -> KnownRefs:
    # Without `+ 0` and LIMIT, a plan that PostgreSQL made while the table was small would go on walking all of the
    # agent's orders, or all orders.
    own = "SELECT id, ref, status, fingerprint FROM trading_order WHERE agent_id + 0 = %s"
    if connection.vendor == "postgresql" and len(refs) > 1:
        each = f"SELECT found.* FROM unnest(%s::text[]) wanted, LATERAL ({own} AND ref = wanted LIMIT 1) found"
        rows = sql.fetch(each, [refs, agent_id])
    else:
        rows = sql.fetch(f"{own} AND ref IN {sql.places(refs)}", [agent_id, *refs])
    return {ref: (asked, Receipt(number, ref, status, False)) for number, ref, status, asked in rows}


def _place(book: LiveBook, actor: Actor, request: OrderRequest, known: KnownRefs, cover: Cover) -> Receipt:
    standing = standing_of(book.revision, actor.agent_id)
    if not standing.portfolios:
        standing.check(book.listing, request.side, book.today)
    portfolio_id = standing.portfolios.get(request.portfolio) if request.portfolio else standing.default_portfolio_id
    if portfolio_id is None:
        raise Refusal("unknown_portfolio", portfolio=request.portfolio)
    command = request.command(book.next_id, actor.agent_id, portfolio_id, to_milli(book.listing.tick))
    asked = fingerprint(book.id, command)
    if earlier := known.get(request.ref):
        if earlier[0] != asked:
            raise Refusal("ref_in_use", ref=request.ref)
        return earlier[1]
    require_usable(book.revision, book.listing, actor.agent_id, request.algorithm)
    status = _enter(book, actor, command, request.side, request.confirm, cover)
    known[request.ref] = asked, Receipt(command.order, request.ref, status, False)
    return Receipt(command.order, request.ref, status, True)


def _enter(
    book: LiveBook, actor: Actor, command: commands.Place | commands.Modify, side: str, confirmed: bool, cover: Cover
) -> str:
    """The checks of rule 4.3.4 that need more than the book, then the engine. Returns the order's status."""
    if actor.intermediary_id:
        require_power(book, actor)
        command = msgspec.structs.replace(command, representative=actor.representative_id)
    session_terms.require_order_book(book.catalogue, book.listing, book.today)
    require_released(book.revision, actor.agent_id)
    standing_of(book.revision, actor.agent_id).check(book.listing, side, book.today)
    if book.listing.on_demand:
        require_acceptable(book.revision, book.catalogue, book.listing, book.today, command, book.session)
    if book.listing.bilateral:
        command = msgspec.structs.replace(command, credit=credit_of(book, actor.agent_id) or None)
    if not confirmed:
        notice_limits.check(book.revision, book.listing, book.session, command)
    if needs_cover(book.listing):
        cover.take(actor.agent_id, added_by(command, book.session, book.listing))
    outcome = book.execute(command, actor.user_id)
    if outcome.trades and book.listing.bilateral:
        # They use up credit, which the transaction's next order must find gone.
        book.write()
    return outcome.orders[0].status


def _on_own_order(actor: Actor, order_id: int, act: Callable[[LiveBook, str], None]) -> None:
    require_trader(actor)
    own = models.Order.objects.filter(pk=order_id, agent_id=actor.agent_id).values_list("contract_id", "side").first()
    if own is None:
        raise worded(Refusal("unknown_order"))
    book_id, side = own
    with locked_book(book_id) as book:
        # Caught inside, so that the steps which fell due are kept.
        try:
            return act(book, side)
        except (Refusal, Refused) as refusal:
            refused = worded(refusal, book.listing)
    raise refused
