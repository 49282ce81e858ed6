"""An agent asks a question, or claims within five minutes. Those whom a claim concerns are told at once."""

from datetime import datetime, timedelta

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, owned_by
from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.revision import current_revision
from trading.activity import activity_log
from trading.book_directory import product_named
from trading.error_trades.scope import NOTICE_PERIOD, is_supervised, refuse_shortcut
from trading.live_book import locked_book
from trading.models import Claim, Order, Trade
from trading.units import from_micros

WINDOW = timedelta(minutes=5)
MAX_TEXT = 4_000

TRADE_CLAIMED = gettext_noop(
    "A claim has been made against your trade %(trade)s in %(product)s. The trade stands unless it is upheld."
)
AUCTION_CLAIMED = gettext_noop(
    "A claim has been made against the auction of %(product)s at %(time)s. The result stands unless it is upheld."
)


def consult(actor: Actor, text: str) -> Claim:
    return _file(actor, Claim(kind=Claim.Kind.CONSULTATION), text)


def claim_trade(actor: Actor, reference: str, text: str) -> Claim:
    """A claim against a trade of an auction is one against that auction."""
    trade = owned_by(actor, Trade.objects.all()).filter(reference=reference).first()
    if trade is None:
        raise Refused("unknown_trade", _("The agent has no trade %s (rule 4.7).") % reference, status=404)
    refuse_shortcut(trade.contract)
    if trade.buy_order_id is None:
        detail = _("The trade %s was not matched here, so send a consultation instead (rule 4.7).")
        raise Refused("not_claimable", detail % trade)
    kind = Claim.Kind.AUCTION if trade.origin == Trade.Origin.AUCTION else Claim.Kind.TRADE
    return _file(actor, Claim(kind=kind, contract_id=trade.contract_id, trade=trade, event_at=trade.time), text)


def claim_auction(actor: Actor, product: str, text: str) -> Claim:
    """Against the product's latest auction, whether or not the agent traded in it."""
    book_id = product_named(current_revision(), product).book_id
    matched_at = None
    if book_id is not None:
        with locked_book(book_id) as book:
            matched_at = book.state.session.matched_at if book.state.session else None
    if matched_at is None:
        detail = _("No auction of %s has been matched in this session (rule 4.7).")
        raise Refused("no_auction_result", detail % product, status=409)
    return _file(actor, Claim(kind=Claim.Kind.AUCTION, contract_id=book_id, event_at=from_micros(matched_at)), text)


def claim_order(actor: Actor, order_id: int, text: str) -> Claim:
    order = owned_by(actor, Order.objects.all()).filter(pk=order_id).first()
    if order is None:
        raise Refused("unknown_order", _("The agent has no such order (rule 4.7)."), status=404)
    confirmed_at = _last_confirmed_at(actor, order)
    claim = Claim(kind=Claim.Kind.ORDER, contract_id=order.contract_id, order=order, event_at=confirmed_at)
    return _file(actor, claim, text)


def seconds_left(trade: Trade, now: datetime) -> int:
    """To claim against a trade that was matched here, or to report one under an error-trade procedure."""
    if is_supervised(trade.contract) and not trade.imported:
        return max(int((trade.time + NOTICE_PERIOD - now).total_seconds()), 0)
    return 0 if trade.buy_order_id is None else max(int((trade.time + WINDOW - now).total_seconds()), 0)


def time_of_day(moment: datetime | None) -> str:
    return f"{moment.astimezone(clock.MARKET_ZONE):%H:%M:%S}" if moment else ""


def _last_confirmed_at(actor: Actor, order: Order) -> datetime:
    """A modification is validated and confirmed as a new order is (rule 4.3.7), so it has its own five minutes."""
    since_entry = activity_log(actor).filter(contract_id=order.contract_id, time__gte=order.entered_at)
    modifications = since_entry.filter(data__id=order.pk, data__change="modified")
    return modifications.order_by("time").values_list("time", flat=True).last() or order.entered_at


def _file(actor: Actor, claim: Claim, text: str) -> Claim:
    # Before the lock: the wait for it is not the agent's.
    claim.filed_at = clock.now()
    if claim.contract:
        refuse_shortcut(claim.contract)
    claim.agent_id, claim.filed_by_id, claim.text = actor.agent_id, actor.user_id, text.strip()
    if not 0 < len(claim.text) <= MAX_TEXT:
        raise BadFields({"text": _("Say what the matter is, in at most %d characters.") % MAX_TEXT})
    if claim.event_at and claim.filed_at > (deadline := claim.event_at + WINDOW):
        detail = _("The five minutes for a claim ended on %(day)s at %(time)s (rule 4.7). You can send a consultation.")
        facts = {"day": deadline.astimezone(clock.MARKET_ZONE).date(), "time": time_of_day(deadline)}
        raise Refused("claim_too_late", detail % facts, status=409)
    with back_office_transaction():
        if claim.kind != Claim.Kind.CONSULTATION:
            _check_undecided(claim)
            _tell_those_concerned(claim)
        claim.save()
        audit.record(User.objects.filter(pk=actor.user_id).first() if actor.user_id else None, "claim.filed", claim)
    return claim


def _check_undecided(claim: Claim) -> None:
    if claim.trade and not Trade.objects.standing().filter(pk=claim.trade.pk).exists():
        raise Refused("already_cancelled", _("The trade %s has already been cancelled.") % claim.trade, status=409)
    if Claim.objects.like(claim).filter(status=Claim.Status.UPHELD).exists():
        raise Refused("already_decided", _("A claim about this has already been upheld (rule 4.7)."), status=409)
    if earlier := Claim.objects.like(claim).filter(agent_id=claim.agent_id).first():
        raise Refused("already_claimed", _("You have already filed claim %s about this.") % earlier.pk, status=409)


def _tell_those_concerned(claim: Claim) -> None:
    if claim.kind == Claim.Kind.TRADE and (trade := claim.trade):
        counterparty = trade.seller_id if trade.buyer_id == claim.agent_id else trade.buyer_id
        tell(counterparty, Topic.ORDERS, TRADE_CLAIMED, trade=trade, product=claim.contract)
    elif claim.kind == Claim.Kind.AUCTION and not Claim.objects.like(claim).open().exists():
        tell(None, Topic.MARKET, AUCTION_CLAIMED, product=claim.contract, time=time_of_day(claim.event_at))
