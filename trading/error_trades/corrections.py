"""Puts a trade in the right participant's name: a cancellation and a linked new trade (section 9.1 a)."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent
from agents.standing import standing_of
from common import alerts, audit, clock, four_eyes
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.revision import current_revision
from common.roles import StaffRole
from trading.book_directory import product_of
from trading.credit.exposure import require_credit
from trading.error_trades import scope
from trading.error_trades.models import Correction, PriceReview
from trading.models import Trade
from trading.outside_book import book_trade
from trading.trade_cancellation import cancel_trades

Status = Correction.Status

REPORTED = gettext_noop("The trade %(trade)s was booked for a wrong participant. Authorise or decline its correction.")
REPLACED = gettext_noop(
    "The trade %(trade)s in %(product)s was booked for a wrong participant. Your trade %(new)s takes its place, on the"
    " same terms (section 9.1)."
)
REMOVED = gettext_noop(
    "The trade %(trade)s in %(product)s was booked in your name by mistake, and is no longer yours (section 9.1)."
)


def sides_entered_by_staff(trade: Trade) -> set[str]:
    if earlier := Correction.objects.filter(replacement=trade).first():
        return sides_entered_by_staff(earlier.original)
    orders = {"buy": trade.buy_order, "sell": trade.sell_order}
    return {side for side, order in orders.items() if order is None or (order.entered_by and order.entered_by.is_staff)}


def report(
    user: User, trade: Trade, reason: str, buyer: Agent | None = None, seller: Agent | None = None
) -> Correction:
    """Name the right participant for the side or sides that are wrong."""
    now, reason = clock.now(), scope.checked_text("reason", reason)
    correction = Correction(
        original=trade,
        buyer=buyer or trade.buyer,
        seller=seller or trade.seller,
        reason=reason,
        notified_at=now,
        notified_by=user,
    )
    with back_office_transaction():
        scope.require_standing(trade)
        scope.require_in_time(trade, now)
        if Correction.objects.filter(original=trade, status=Status.WAITING).exists():
            raise Refused("already_reported", _("A correction of %s is already waiting.") % trade, status=409)
        _check_participants(correction)
        correction.save()
        audit.record(user, "correction.reported", correction, buyer=correction.buyer_id, seller=correction.seller_id)
        link = reverse("admin:trading_correction_change", args=[correction.pk])
        alerts.alert(StaffRole.SUPERVISION, _key(correction), REPORTED, link=link, trade=trade)
    return correction


@back_office_transaction()
def authorise(user: User, correction: Correction) -> Trade:
    _require_waiting(correction)
    old = correction.original
    if user == correction.notified_by and four_eyes.is_on():
        raise Refused("second_person_needed", _("Someone else must authorise what you reported (section 9)."))
    scope.require_standing(old)
    if PriceReview.objects.open().filter(trade=old).exists():
        raise Refused("under_review", _("The price of %s is under review. Decide that first.") % old, status=409)
    _check_participants(correction)

    wrong = [{"buy": old.buyer_id, "sell": old.seller_id}[side] for side in _changed_sides(correction)]
    cancel_trades(user, [old], _("it was booked for a wrong participant (section 9.1)."), only_orders_of=wrong)
    # After the cancellation, which gives back the credit that the old trade used.
    require_credit(correction.buyer_id, correction.seller_id, old.volume_mwh)
    new = correction.replacement = book_trade(
        product_of(current_revision(), old.contract_id).listing,
        buyer_id=correction.buyer_id,
        seller_id=correction.seller_id,
        price=old.price,
        quantity=old.quantity,
        time=old.time,
    )
    _close(user, correction, Status.AUTHORISED)
    for agent_id in sorted({old.buyer_id, old.seller_id, new.buyer_id, new.seller_id}):
        if agent_id in (new.buyer_id, new.seller_id):
            notify(agent_id, Topic.ORDERS, REPLACED, user, trade=old, product=old.contract, new=new)
        else:
            notify(agent_id, Topic.ORDERS, REMOVED, user, trade=old, product=old.contract)
    return new


@back_office_transaction()
def decline(user: User, correction: Correction, answer: str) -> None:
    _require_waiting(correction)
    correction.answer = scope.checked_text("answer", answer)
    _close(user, correction, Status.DECLINED)


def _changed_sides(correction: Correction) -> dict[str, Agent]:
    trade = correction.original
    sides = {"buy": (correction.buyer, trade.buyer), "sell": (correction.seller, trade.seller)}
    return {side: right for side, (right, booked) in sides.items() if right != booked}


def _check_participants(correction: Correction) -> None:
    trade, changed = correction.original, _changed_sides(correction)
    if not changed:
        raise Refused("nothing_to_correct", _("Name a buyer or a seller other than the trade's."))
    if correction.buyer == correction.seller:
        raise Refused("same_party", _("The buyer and the seller would be the same participant."))
    if changed.keys() - sides_entered_by_staff(trade):
        detail = _("The participant entered that order itself. Only one that staff entered is corrected (section 9.1).")
        raise Refused("not_entered_by_staff", detail)
    revision = current_revision()
    listing = product_of(revision, trade.contract_id).listing
    for side, agent in changed.items():
        try:
            for day in sorted({trade.day, clock.today()}):
                standing_of(revision, agent.pk).check(listing, side, day)
        except Refused as refusal:
            raise Refused(refusal.code, f"{agent}: {refusal.detail}", status=refusal.status) from None


def _require_waiting(correction: Correction) -> None:
    correction.refresh_from_db()
    if correction.status != Status.WAITING:
        raise Refused("already_decided", _("This correction has already been decided."), status=409)


def _close(user: User, correction: Correction, status: str) -> None:
    correction.status, correction.decided_at, correction.decided_by = status, clock.now(), user
    correction.save()
    audit.record(user, f"correction.{status}", correction, replacement=correction.replacement)
    alerts.settle(_key(correction))


def _key(correction: Correction) -> str:
    return f"correction:{correction.pk}"
