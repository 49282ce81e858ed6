"""A party reports an evident error in a price; the counterparty's consent or the supervision decides (9.1 b)."""

from datetime import timedelta
from decimal import Decimal

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.language.wording import shown
from common.locking import back_office_transaction
from common.models import User
from common.money import shown_price
from common.roles import StaffRole
from trading.error_trades import scope
from trading.error_trades.band import Band, band_around, check_quote
from trading.error_trades.models import DECISION_PERIOD, PriceReview
from trading.error_trades.quotes import QUOTES_NEEDED, given_quotes, not_yet_asked, require_open
from trading.models import Trade
from trading.trade_cancellation import cancel_trades

Status, Basis = PriceReview.Status, PriceReview.Basis
WARNING_PERIOD = timedelta(minutes=15)

RECEIVED = gettext_noop("Your trade %(trade)s in %(product)s is under review. A decision is due by %(deadline)s.")
UNDER_REVIEW = gettext_noop(
    "Your counterparty has reported an evident error in the price of the trade %(trade)s in %(product)s, which is now"
    " under review (section 9.1). Say under “Error trades” whether you agree to cancel it. A decision is due by"
    " %(deadline)s."
)
NOT_AGREED = gettext_noop(
    "Your counterparty does not agree to cancel the trade %(trade)s. The supervision will decide by %(deadline)s."
)
DECIDED = gettext_noop("The review of your trade %(trade)s in %(product)s has ended: %(decision)s")
ALERTS = {
    "reported": gettext_noop("An error in the price of the trade %(trade)s is reported. Decide by %(deadline)s."),
    "contested": gettext_noop("The counterparty will not cancel the trade %(trade)s. Ask for three outside quotes."),
    "near": gettext_noop("The decision on the trade %(trade)s is due by %(deadline)s: 15 minutes or less are left."),
    "overdue": gettext_noop("The decision on the trade %(trade)s was due by %(deadline)s. It now needs a reason."),
}


def report_error(user: User | None, agent_id: int, reference: str, text: str) -> PriceReview:
    """`user` acts for the agent, or is of the supervision and has taken its call."""
    # Before the lock: the wait for it is not the party's.
    now, text = clock.now(), scope.checked_text("text", text)
    with back_office_transaction():
        trade = Trade.objects.of_agent(agent_id).filter(reference=reference).first()
        if trade is None:
            detail = _("The participant is no party to a trade %s (section 9.1).")
            raise Refused("unknown_trade", detail % reference, status=404)
        scope.require_standing(trade)
        if PriceReview.objects.filter(trade=trade).exists():
            raise Refused("already_reported", _("The trade %s has already been reported.") % trade, status=409)
        scope.require_in_time(trade, now)
        other = trade.seller_id if trade.buyer_id == agent_id else trade.buyer_id
        review = PriceReview.objects.create(
            trade=trade, notifier_id=agent_id, counterparty_id=other, text=text, notified_at=now
        )
        audit.record(user, "error_trade.reported", review, agent=agent_id)
        _notify(agent_id, RECEIVED, review)
        _notify(other, UNDER_REVIEW, review)
        _alert("reported", review)
    return review


@back_office_transaction()
def answer(user: User | None, agent_id: int, review: PriceReview, consents: bool) -> None:
    """A counterparty that has refused can still agree, until the decision."""
    require_open(review)
    if agent_id != review.counterparty_id:
        raise Refused("not_the_counterparty", _("Only the counterparty can answer (section 9.1)."), status=409)
    if review.consents is False and not consents:
        return
    review.consents = consents
    review.save()
    audit.record(user, "error_trade.answered", review, consents=consents)
    if consents:
        _cancel(user, review)
        close(user, review, Status.CANCELLED, Basis.CONSENT, _("it is cancelled, as both parties agree."))
    else:
        _notify(review.notifier_id, NOT_AGREED, review)
        _alert("contested", review)


@back_office_transaction()
def decide_by_quotes(user: User, review: PriceReview, delay_reason: str = "") -> None:
    require_open(review)
    if len(quotes := given_quotes(review)) < QUOTES_NEEDED:
        raise Refused("quotes_missing", _("Only %d of the three quotes have come in (section 9.1).") % len(quotes))
    _decide(user, review, band_around(quotes), Basis.QUOTES, delay_reason)


@back_office_transaction()
def decide_by_curve(
    user: User, review: PriceReview, bid: Decimal, ask: Decimal, source: str, delay_reason: str = ""
) -> None:
    """Only when the quotes have been asked for and not obtained."""
    require_open(review)
    if len(given_quotes(review)) >= QUOTES_NEEDED:
        raise Refused("quotes_obtained", _("Three quotes have come in, so they decide (section 9.1)."))
    if review.quotes.count() < QUOTES_NEEDED and not_yet_asked(review).exists():
        raise Refused("quotes_not_asked", _("Ask three participants for quotes first (section 9.1)."))
    check_quote(bid, ask)
    review.curve_bid, review.curve_ask, review.curve_source = bid, ask, scope.checked_text("source", source)
    _decide(user, review, band_around([(bid, ask)]), Basis.CURVE, delay_reason)


def close(user: User | None, review: PriceReview, status: str, basis: str, decision: str) -> None:
    review.status, review.basis, review.decided_at, review.decided_by = status, basis, clock.now(), user
    review.save()
    audit.record(
        user, "error_trade.decided", review, status=status, basis=basis, band=[review.band_low, review.band_high]
    )
    for party in (review.notifier_id, review.counterparty_id):
        _notify(party, DECIDED, review, decision=decision)
    for kind in ALERTS:
        alerts.settle(_key(kind, review))


def warn_of_deadlines() -> None:
    now = clock.now()
    due = PriceReview.objects.open().filter(trade__time__lte=now + WARNING_PERIOD - DECISION_PERIOD)
    if due.exists():
        # Under the lock, or a review decided meanwhile would be left with an alert.
        with back_office_transaction():
            for review in due.select_related("trade"):
                _alert("overdue" if now > review.deadline else "near", review)


def _decide(user: User, review: PriceReview, band: Band, basis: PriceReview.Basis, delay_reason: str) -> None:
    trade = review.trade
    if clock.now() > review.deadline:
        if not delay_reason.strip():
            detail = _("The 60 minutes have passed. Say what exceptional circumstances needed more (section 9.1).")
            raise BadFields({"delay_reason": detail})
        review.delay_reason = scope.checked_text("delay_reason", delay_reason)
    review.band_low, review.band_high = band
    if band.holds(trade.price):
        status, verdict = Status.STANDS, _("it stands, as %(price)s is within the band from %(low)s to %(high)s.")
    else:
        status = Status.CANCELLED
        verdict = _("it is cancelled, as %(price)s is outside the band from %(low)s to %(high)s.")
        _cancel(user, review)
    prices = {"price": trade.price, "low": band.low, "high": band.high}
    sentences = [
        verdict % {name: shown(shown_price(price, trade.contract.tick)) for name, price in prices.items()},
        _("Basis: %s (section 9.1).") % basis.label.lower(),
    ]
    if review.delay_reason:
        sentences.append(_("It took more than 60 minutes: %s") % review.delay_reason)
    close(user, review, status, basis, " ".join(sentences))


def _cancel(user: User | None, review: PriceReview) -> None:
    # The rest of the reporting party's order has the same wrong price. The counterparty made no mistake.
    reason = _("an evident error in the price (section 9.1).")
    cancel_trades(user, [review.trade], reason, only_orders_of=[review.notifier_id])


def _notify(agent_id: int, template: str, review: PriceReview, **facts: str) -> None:
    trade, deadline = review.trade, scope.shown_time(review.deadline)
    notify(agent_id, Topic.ORDERS, template, None, trade=trade, product=trade.contract, deadline=deadline, **facts)


def _key(kind: str, review: PriceReview) -> str:
    return f"error-trade:{review.pk}:{kind}"


def _alert(kind: str, review: PriceReview) -> None:
    link, deadline = reverse("admin:trading_pricereview_change", args=[review.pk]), scope.shown_time(review.deadline)
    alerts.alert(StaffRole.SUPERVISION, _key(kind, review), ALERTS[kind], link, trade=review.trade, deadline=deadline)
