"""How fast an agent's users and programs, taken together, may call the API."""

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.exceptions import Throttled

from agents.access import Actor
from agents.models import Agent, RateLimit
from common import audit
from common.locking import back_office_transaction
from common.models import User
from common.token_buckets import buckets


def count_orders(actor: Actor, count: int = 1) -> None:
    """Raise `Throttled`, and count nothing, if the agent may not send that many orders or modifications now."""
    rate = settings.ORDERS_PER_SECOND if actor.rates.orders is None else actor.rates.orders
    if rate and (wait := buckets().take(f"orders:{actor.agent_id}", rate, count)):
        detail = _("The agent is over its limit of %d orders a second, so nothing was entered or modified.")
        raise Throttled(wait, detail % rate, "rate_limited")


def count_read(actor: Actor) -> None:
    rate = settings.READS_PER_SECOND if actor.rates.reads is None else actor.rates.reads
    # A broker must not use up the allowance of an agent that gave it a power.
    reader = f"intermediary-{actor.intermediary_id}" if actor.is_broker else actor.agent_id
    if rate and (wait := buckets().take(f"reads:{reader}", rate, 1)):
        raise Throttled(wait, _("The agent is over its limit of %d reads a second.") % rate, "rate_limited")


@back_office_transaction()
def set_rate_limit(
    user: User | None, agent: Agent, *, orders_per_second: int | None = None, reads_per_second: int | None = None
) -> RateLimit:
    """`None` is the operator's default, and 0 is no limit."""
    rates = {"orders_per_second": orders_per_second, "reads_per_second": reads_per_second}
    limit, _created = RateLimit.objects.update_or_create(agent=agent, defaults=rates)
    audit.record(user, "rate_limit.set", agent, **rates)
    return limit
