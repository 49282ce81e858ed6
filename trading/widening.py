"""Widening the CCP's price range for the current session, and agents' requests for it (futures annex, 4.3)."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.money import from_milli, shown_price
from common.revision import current_revision
from trading.book_directory import product_named, product_of
from trading.ccp_limit_changes import changing_limits
from trading.ccp_limits import in_force, limit_of
from trading.models import CcpLimit, Session, Widening, WideningRequest

Status = WideningRequest.Status
WIDENED = gettext_noop("The price limits of %(product)s are widened for today's session: %(low)s to %(high)s €/MWh.")
ANSWERS = {
    Status.GRANTED: gettext_noop("Your request to widen the price limits of %(product)s was granted: %(answer)s"),
    Status.DECLINED: gettext_noop("Your request to widen the price limits of %(product)s was declined: %(answer)s"),
}


def range_in_force(limit: CcpLimit) -> tuple[Decimal, Decimal]:
    limits, tick = in_force(limit), limit.contract.tick
    return shown_price(from_milli(limits.floor), tick), shown_price(from_milli(limits.ceiling), tick)


@back_office_transaction()
def ask_to_widen(
    actor: Actor, product: str, reason: str, min_price: Decimal | None = None, max_price: Decimal | None = None
) -> WideningRequest:
    """An end that is left out stays where it is."""
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("Only a trader may ask for wider limits."), status=403)
    listing = product_named(current_revision(), product).listing
    limit = limit_of(listing, clock.today())
    if limit is None:
        raise Refused("no_ccp_limits", _("The CCP has set no limits for %s today (futures annex, 4.3).") % listing)
    _require_current_session(limit)
    low, high = _wider_range(limit, min_price, max_price)
    if WideningRequest.objects.filter(agent_id=actor.agent_id, limit=limit, status=Status.PENDING).exists():
        raise Refused("request_pending", _("Your earlier request for %s still awaits an answer.") % listing, status=409)
    request = WideningRequest.objects.create(
        agent_id=actor.agent_id,
        limit=limit,
        min_price=low,
        max_price=high,
        reason=reason,
        asked_at=clock.now(),
        asked_by_id=actor.user_id,
    )
    audit.record(request.asked_by, "widening.requested", request, min_price=low, max_price=high)
    return request


@back_office_transaction()
def widen(
    user: User, limit: CcpLimit, min_price: Decimal | None, max_price: Decimal | None, agreement: str
) -> Widening:
    """The message to the market and the new range take effect together."""
    _require_permission(user)
    limit = CcpLimit.objects.get(pk=limit.pk)
    with changing_limits([limit.contract_id], user):
        _require_current_session(limit)
        low, high = _wider_range(limit, min_price, max_price)
        tell(None, Topic.MARKET, WIDENED, sent_by=user, product=limit.contract, low=low, high=high)
        widening = Widening.objects.create(
            limit=limit, min_price=low, max_price=high, agreement=agreement, made_at=clock.now(), made_by=user
        )
    audit.record(user, "widening.made", limit, min_price=low, max_price=high)
    return widening


@back_office_transaction()
def grant(user: User, request: WideningRequest, min_price: Decimal, max_price: Decimal, agreement: str) -> None:
    """With the range that the CCP agreed to, which need not be the one asked for."""
    request = _pending(user, request)
    low, high = range_in_force(request.limit)
    # Another agent's request may have widened it meanwhile.
    if min_price < low or max_price > high:
        widen(user, request.limit, min(low, min_price), max(high, max_price), agreement)
    elif request.min_price < low or request.max_price > high:
        raise Refused("not_wider", _("This range widens nothing. Widen it, or decline the request."))
    low, high = range_in_force(request.limit)
    _decide(user, request, Status.GRANTED, f"{low} – {high} €/MWh")


@back_office_transaction()
def decline(user: User, request: WideningRequest, answer: str) -> None:
    _decide(user, _pending(user, request), Status.DECLINED, answer)


def _pending(user: User, request: WideningRequest) -> WideningRequest:
    _require_permission(user)
    request = WideningRequest.objects.get(pk=request.pk)
    if request.status != Status.PENDING:
        raise Refused("already_decided", _("This request has already been decided."), status=409)
    return request


def _decide(user: User, request: WideningRequest, status: WideningRequest.Status, answer: str) -> None:
    request.status, request.answer, request.decided_at, request.decided_by = status, answer, clock.now(), user
    request.save()
    tell(request.agent_id, Topic.MARKET, ANSWERS[status], sent_by=user, product=request.limit.contract, answer=answer)
    audit.record(user, f"widening.{status}", request)


def _require_permission(user: User) -> None:
    if not user.has_perm("trading.widen_ccplimit"):
        raise Refused("permission_denied", _("Only market operations may widen limits."), status=403)


def _require_current_session(limit: CcpLimit) -> None:
    now = clock.now()
    if session := Session.objects.filter(contract_id=limit.contract_id, day=limit.day).first():
        closed = session.closed_at is not None
    else:
        closed = now.time() >= product_of(current_revision(), limit.contract_id).listing.rules.closes
    if closed or limit.day != now.date():
        detail = _("Limits are widened only for today's session, before it closes (futures annex, 4.3).")
        raise Refused("session_closed", detail, status=409)


def _wider_range(limit: CcpLimit, min_price: Decimal | None, max_price: Decimal | None) -> tuple[Decimal, Decimal]:
    now_low, now_high = range_in_force(limit)
    low, high = now_low if min_price is None else min_price, now_high if max_price is None else max_price
    if low > now_low or high < now_high or (low, high) == (now_low, now_high):
        detail = _("The range must be wider than the one in force, %(low)s to %(high)s €/MWh (futures annex, 4.3).")
        raise Refused("not_wider", detail % {"low": now_low, "high": now_high})
    return shown_price(low, limit.contract.tick), shown_price(high, limit.contract.tick)
