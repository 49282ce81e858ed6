"""Three participants that are no party say where the market was. They learn no name, price or quantity (9.1 b)."""

from collections.abc import Collection
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from trading.error_trades import scope
from trading.error_trades.band import check_quote
from trading.error_trades.models import OutsideQuote, PriceReview

QUOTES_NEEDED = 3
ASKED = gettext_noop(
    "The supervision asks for your bid and ask for %(product)s as the market stood at %(time)s (section 9.1)."
    " Please answer as soon as you can, under “Error trades”. The prices bind you to no trade."
)


def require_open(review: PriceReview) -> None:
    review.refresh_from_db()
    if review.status != PriceReview.Status.OPEN:
        raise Refused("already_decided", _("The review has already ended."), status=409)


def given_quotes(review: PriceReview) -> list[tuple[Decimal, Decimal]]:
    quotes = review.quotes.values_list("bid", "ask")
    return [(bid, ask) for bid, ask in quotes if bid is not None and ask is not None]


def is_wanted(quote: OutsideQuote) -> bool:
    """For a list, prefetch `review__quotes`."""
    if quote.review.status != PriceReview.Status.OPEN or quote.answered_at:
        return False
    return sum(each.answered_at is not None for each in quote.review.quotes.all()) < QUOTES_NEEDED


def not_yet_asked(review: PriceReview) -> QuerySet[Agent]:
    outsiders = scope.participants_of(review.trade.contract.segment)
    return outsiders.exclude(pk__in=[review.notifier_id, review.counterparty_id]).exclude(
        pk__in=review.quotes.values("agent")
    )


@back_office_transaction()
def ask_for_quotes(user: User, review: PriceReview, agents: Collection[Agent]) -> None:
    """Three at first. Others can be asked in place of those that do not answer: the first three answers count."""
    require_open(review)
    _require_room(review)
    eligible, chosen = set(not_yet_asked(review)), set(agents)
    if unfit := sorted(str(agent) for agent in chosen - eligible):
        detail = _("Ask participants of the segment that are no party and have not been asked, not: %s (section 9.1).")
        raise Refused("not_an_outsider", detail % ", ".join(unfit))
    if not chosen or (not review.quotes.exists() and len(chosen) != min(QUOTES_NEEDED, len(eligible))):
        raise Refused("three_are_asked", _("Choose three participants, or all if there are fewer (section 9.1)."))
    trade = review.trade
    for agent in sorted(chosen, key=lambda agent: agent.pk):
        review.quotes.create(agent=agent, asked_at=clock.now())
        notify(agent.pk, Topic.MARKET, ASKED, user, product=trade.contract, time=scope.shown_time(trade.time))
    audit.record(user, "error_trade.quotes_asked", review, agents=sorted(agent.pk for agent in chosen))


@back_office_transaction()
def give_quote(user: User | None, quote: OutsideQuote, bid: Decimal, ask: Decimal) -> None:
    """`user` acts for the participant, or is of the supervision and has taken its call."""
    quote.refresh_from_db()
    require_open(quote.review)
    if quote.answered_at:
        raise Refused("already_quoted", _("This quote has already been given."), status=409)
    _require_room(quote.review)
    check_quote(bid, ask)
    quote.bid, quote.ask, quote.answered_at, quote.entered_by = bid, ask, clock.now(), user
    quote.save()
    audit.record(user, "error_trade.quoted", quote.review, agent=quote.agent_id, bid=bid, ask=ask)


def _require_room(review: PriceReview) -> None:
    if len(given_quotes(review)) >= QUOTES_NEEDED:
        raise Refused("quotes_obtained", _("Three quotes have already come in (section 9.1)."), status=409)
