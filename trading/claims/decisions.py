"""Staff answer a consultation, or reject or uphold a claim. Each is done once, whole or not at all."""

from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.claims import auction_hours
from trading.claims.filing import time_of_day
from trading.engine import commands
from trading.engine.records import Step
from trading.error_trades.scope import refuse_shortcut
from trading.kill_switch import withdraw_restored_orders
from trading.live_book import locked_book
from trading.models import Claim, Trade
from trading.trade_cancellation import cancel_trades
from trading.units import from_micros

Kind, Status, Remedy = Claim.Kind, Claim.Status, Claim.Remedy

TO_CLAIMANT = {
    Status.ANSWERED: gettext_noop("Your consultation %(number)s has been answered: %(answer)s"),
    Status.REJECTED: gettext_noop("Your claim %(number)s has been rejected: %(answer)s"),
    Status.UPHELD: gettext_noop("Your claim %(number)s has been upheld: %(answer)s"),
}
TRADE_STANDS = gettext_noop("A claim against your trade %(trade)s in %(product)s has been rejected.")
AUCTION_STANDS = gettext_noop("The auction of %(product)s at %(time)s stands: no claim against it was upheld.")
ANNULLED = gettext_noop("The auction of %(product)s at %(time)s is annulled, and its trades are cancelled (rule 4.7).")
REPEATED = gettext_noop(
    "The auction of %(product)s at %(time)s is repeated (rule 4.7). Its trades are cancelled and its orders are back"
    " in the book: review them before the matching at %(matching)s."
)
DELAYED = gettext_noop("The continuous market in %(product)s will start at %(time)s.")
NO_DELAY = timedelta()


def trades_in_question(claim: Claim) -> QuerySet[Trade]:
    """The standing trades that upholding may cancel: the auction's, or those of the orders involved."""
    trades = Trade.objects.standing().filter(contract=claim.contract).select_related("contract", "buyer", "seller")
    if claim.event_at is None:
        return trades.none()
    if claim.kind == Kind.AUCTION:
        day = claim.event_at.astimezone(clock.MARKET_ZONE).date()
        return trades.filter(day=day, time=claim.event_at, origin=Trade.Origin.AUCTION, imported=False).order_by("id")
    orders = [claim.trade.buy_order_id, claim.trade.sell_order_id] if claim.trade else [claim.order_id]
    return trades.filter(Q(buy_order__in=orders) | Q(sell_order__in=orders)).order_by("id")


@back_office_transaction()
def answer_consultation(user: User | None, claim: Claim, answer: str) -> None:
    _require_open(claim, answer, Kind.CONSULTATION)
    _close(user, claim, Status.ANSWERED, answer)


@back_office_transaction()
def reject(user: User | None, claim: Claim, answer: str) -> None:
    _require_open(claim, answer, Kind.TRADE, Kind.AUCTION, Kind.ORDER)
    _close(user, claim, Status.REJECTED, answer)
    if claim.kind == Kind.TRADE and (trade := claim.trade):
        counterparty = trade.seller_id if trade.buyer_id == claim.agent_id else trade.buyer_id
        tell(counterparty, Topic.ORDERS, TRADE_STANDS, user, trade=trade, product=claim.contract)
    elif claim.kind == Kind.AUCTION and not Claim.objects.like(claim).open().exists():
        _tell_market(user, claim, AUCTION_STANDS)


@back_office_transaction()
def uphold(user: User | None, claim: Claim, answer: str, also: Sequence[Trade] = ()) -> None:
    """Cancel the trade claimed against and `also` these, and withdraw the orders involved."""
    _require_open(claim, answer, Kind.TRADE, Kind.ORDER)
    standing = list(trades_in_question(claim))
    if strangers := [str(trade) for trade in also if trade not in standing]:
        detail = _("These are not standing trades of the orders involved: %s (rule 4.7).")
        raise Refused("not_affected", detail % ", ".join(strangers))
    affected = [trade for trade in standing if trade == claim.trade or trade in also]
    _cancel(user, affected, _("a claim was upheld (rule 4.7)."), withdraw_orders=True)
    if claim.order:
        with locked_book(claim.order.contract_id) as book:
            if claim.order.pk in book.session.book.orders:
                book.instruct(commands.Withdraw([claim.order.pk], "claim_upheld"), user.pk if user else None)
    _close_all_like(user, claim, answer, Remedy.CANCELLED)


@back_office_transaction()
def annul_auction(user: User | None, claim: Claim, answer: str, delay: timedelta = NO_DELAY) -> None:
    """Its trades are cancelled. What they took from the orders is not given back; what is left of the orders stays."""
    _require_open(claim, answer, Kind.AUCTION)
    _cancel(user, list(trades_in_question(claim)), _("the auction was annulled (rule 4.7)."), withdraw_orders=False)
    _tell_market(user, claim, ANNULLED)
    if delay:
        with locked_book(_book_id(claim)) as book:
            schedule = auction_hours.delayed(book.session, claim.event_at, delay)
            book.instruct(commands.Reschedule(schedule), user.pk if user else None)
        _announce_continuous(user, claim, schedule[0])
    _close_all_like(user, claim, answer, Remedy.ANNULLED)


@back_office_transaction()
def repeat_auction(user: User | None, claim: Claim, answer: str, call: timedelta, delay: timedelta = NO_DELAY) -> None:
    """Its orders get back what they traded, and a new call of this length begins."""
    _require_open(claim, answer, Kind.AUCTION)
    _cancel(user, list(trades_in_question(claim)), _("the auction is repeated (rule 4.7)."), withdraw_orders=False)
    with locked_book(_book_id(claim)) as book:
        schedule = auction_hours.repeated(book.session, claim.event_at, book.now, call, delay)
        book.instruct(commands.RepeatAuction(schedule), user.pk if user else None)
        withdraw_restored_orders(book, user.pk if user else None)
    _tell_market(user, claim, REPEATED, matching=time_of_day(from_micros(schedule[0].at)))
    _announce_continuous(user, claim, schedule[1])
    _close_all_like(user, claim, answer, Remedy.REPEATED)


def _require_open(claim: Claim, answer: str, *kinds: str) -> None:
    claim.refresh_from_db()
    if claim.status != Status.OPEN:
        raise Refused("already_decided", _("%s has already been answered.") % claim, status=409)
    if claim.kind not in kinds:
        raise Refused("wrong_remedy", _("%s cannot be settled in this way (rule 4.7).") % claim)
    if not answer.strip():
        raise BadFields({"answer": _("Give the agent an answer.")})


def _book_id(claim: Claim) -> int:
    if claim.contract_id is None:
        raise ValueError(f"{claim} concerns no book")
    return claim.contract_id


def _cancel(user: User | None, trades: list[Trade], reason: str, *, withdraw_orders: bool) -> None:
    # The parties get a fixed reason: the answer to the claimant may say who it is.
    if trades:
        refuse_shortcut(trades[0].contract)
        cancel_trades(user, trades, reason, withdraw_orders=withdraw_orders)


def _tell_market(user: User | None, claim: Claim, template: str, **facts: str) -> None:
    tell(None, Topic.MARKET, template, user, product=claim.contract, time=time_of_day(claim.event_at), **facts)


def _announce_continuous(user: User | None, claim: Claim, step: Step) -> None:
    if step.kind == "continuous":
        tell(None, Topic.MARKET, DELAYED, user, product=claim.contract, time=time_of_day(from_micros(step.at)))


def _close_all_like(user: User | None, claim: Claim, answer: str, remedy: str) -> None:
    _close(user, claim, Status.UPHELD, answer, remedy)
    for other in Claim.objects.like(claim).open():
        _close(user, other, Status.UPHELD, _("Another claim about the same matter was upheld."), remedy)


def _close(user: User | None, claim: Claim, status: Claim.Status, answer: str, remedy: str = "") -> None:
    claim.status, claim.remedy, claim.answer = status, remedy, answer.strip()
    claim.decided_at, claim.decided_by = clock.now(), user
    claim.save()
    audit.record(user, f"claim.{status}", claim, remedy=remedy)
    tell(claim.agent_id, Topic.ORDERS, TO_CLAIMANT[status], user, number=claim.pk, answer=claim.answer)
