"""What follows when guarantees no longer cover an agent's orders (rule 4.3.4) or its debts (rule 2.4, point 4)."""

from django.utils import translation
from django.utils.translation import gettext as _

from agents.disqualification.models import Cause
from agents.disqualification.operations import disqualify, lift_by_key, unlifted
from agents.models import Agent
from clearing.guarantees.usage import locked_usage_of, usage_of
from common.language.wording import shown
from common.locking import back_office_transaction
from common.models import User
from common.money import from_milli
from trading.cover import INSUFFICIENT, guaranteed_segments, payable
from trading.engine import commands
from trading.live_book import locked_books
from trading.models import Order

KEY = "guarantee-shortfall"


def review_all() -> None:
    admitted = Agent.objects.filter(segments__segment__in=guaranteed_segments(), segments__admitted_on__isnull=False)
    barred = set(unlifted().filter(key=KEY).values_list("agent", flat=True))
    for agent in admitted.distinct():
        if agent.pk in barred or usage_of(agent.pk).free < 0:
            review(None, agent)


@back_office_transaction()
def review(user: User | None, agent: Agent) -> None:
    usage = usage_of(agent.pk)
    if usage.shortfall:
        with translation.override(agent.spoken_language):
            reason = _("The guarantees fall %s € short of the unpaid trades.") % shown(usage.shortfall)
        disqualify(user, agent, Cause.GUARANTEES, reason, key=KEY, segments=guaranteed_segments())
        return
    lift_if_covered(user, agent)
    if usage.free < 0:
        _withdraw_uncovered_orders(user, agent)


def lift_if_covered(user: User | None, agent: Agent) -> None:
    if not usage_of(agent.pk).shortfall:
        lift_by_key(user, agent, KEY, _("The guarantees cover the unpaid trades again."))


def _withdraw_uncovered_orders(user: User | None, agent: Agent) -> None:
    """The newest go first, since rule 4.3.4 validates orders in the order of their posting."""
    resting = Order.objects.filter(agent=agent, status=Order.Status.OPEN, contract__segment__in=guaranteed_segments())
    with locked_books(resting.values_list("contract_id", flat=True)) as books:
        free = locked_usage_of(agent.pk).free
        newest_first = resting.filter(contract__in=list(books)).order_by("-entered_at", "-pk")
        for book_id, order_id in newest_first.values_list("contract_id", "pk"):
            book = books[book_id]
            order = book.session.book.orders[order_id]
            if free < 0 and (reserved := payable(order.buy, order.price, order.quantity)):
                book.instruct(commands.Withdraw([order_id], INSUFFICIENT), user.pk if user else None)
                free += from_milli(reserved * book.listing.volume_mwh)
