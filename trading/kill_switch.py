"""An agent stops all its own trading at once, and lets it start again."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.revision import per_revision
from trading.engine import commands
from trading.live_book import LiveBook
from trading.models import KillSwitchPull
from trading.withdrawals import withdraw_orders_of

PULLED = gettext_noop("Your kill switch was pulled. No order or OTC trade is accepted until you release it.")
RELEASED = gettext_noop("Your kill switch was released. You may trade again.")


def require_released(revision: int, agent_id: int) -> None:
    if agent_id in _stopped_agents(revision):
        detail = _("The agent's kill switch is pulled. Its risk officer or administrator can release it.")
        raise Refused("kill_switch", detail, status=403)


def current_pull(agent_id: int) -> KillSwitchPull | None:
    return KillSwitchPull.objects.filter(agent_id=agent_id, released_at=None).first()


@back_office_transaction()
def pull(actor: Actor, reason: str = "") -> KillSwitchPull:
    """Bar the agent and withdraw its orders, in every phase. Pulling it again changes nothing."""
    user = _risk_officer(actor)
    if earlier := current_pull(actor.agent_id):
        return earlier
    stop = KillSwitchPull.objects.create(agent_id=actor.agent_id, pulled_at=clock.now(), pulled_by=user, reason=reason)
    stop.orders_withdrawn = withdraw_orders_of(actor.agent_id, "kill_switch", actor.user_id)
    stop.save(update_fields=["orders_withdrawn"])
    audit.record(user, "kill_switch.pulled", stop.agent, orders_withdrawn=stop.orders_withdrawn)
    tell(actor.agent_id, Topic.ORDERS, PULLED)
    return stop


@back_office_transaction()
def release(actor: Actor) -> None:
    """The withdrawn orders do not come back."""
    user = _risk_officer(actor)
    if stop := current_pull(actor.agent_id):
        stop.released_at, stop.released_by = clock.now(), user
        stop.save(update_fields=["released_at", "released_by"])
        audit.record(user, "kill_switch.released", stop.agent)
        tell(actor.agent_id, Topic.ORDERS, RELEASED)


def withdraw_restored_orders(book: LiveBook, user_id: int | None) -> None:
    """A repeated auction puts filled orders back in the book, but not for an agent that has stopped since."""
    stopped = _stopped_agents(book.revision)
    if ids := [order.id for order in book.session.book if order.owner in stopped]:
        book.instruct(commands.Withdraw(ids, "kill_switch"), user_id)


def _risk_officer(actor: Actor) -> User | None:
    if not actor.may(Right.RISK):
        detail = _("Only the agent's risk officer or administrator may use its kill switch.")
        raise Refused("permission_denied", detail, status=403)
    return None if actor.user_id is None else User.objects.get(pk=actor.user_id)


@per_revision
def _stopped_agents() -> frozenset[int]:
    return frozenset(KillSwitchPull.objects.filter(released_at=None).values_list("agent_id", flat=True))
