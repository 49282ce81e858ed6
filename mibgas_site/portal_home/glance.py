"""The state of an agent's affairs, as far as the user's rights show it."""

from typing import Any

from django.db.models import Sum

from agents.access import Actor, Right, owned_by, principals_of
from agents.inbox import messages_of
from agents.models import Agent
from agents.standing import obstacles_of, standing_of
from common import clock
from common.revision import current_revision
from invoicing.models import Invoice
from invoicing.payments.balances import with_balance
from products.venues import all_segments
from trading import own_limits
from trading.models import Claim, Order, OtcRegistration, Trade
from trading.otc.access import visible_to

ROWS_SHOWN = 4


def at_a_glance(actor: Actor) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    if actor.may(Right.READ):
        parts |= {"standing": _standing(actor), "market": _market(actor), "inbox": messages_of(actor)[:ROWS_SHOWN]}
    if actor.may(Right.READ) or actor.is_broker:
        parts["otc"] = {"pending": visible_to(actor).filter(status=OtcRegistration.Status.PENDING).count()}
    if actor.may(Right.INVOICES):
        parts["billing"] = _billing(actor)
    if actor.is_broker and actor.intermediary_id:
        principals = principals_of(current_revision(), actor.intermediary_id, clock.today())
        parts["principals"] = Agent.objects.filter(pk__in=principals).order_by("name")
    return parts


def _standing(actor: Actor) -> dict[str, Any]:
    today, names = clock.today(), all_segments()
    admissions = standing_of(current_revision(), actor.agent_id).admissions
    return {
        "obstacles": obstacles_of(actor.agent_id, today),
        "segments": [names.get(segment, segment) for segment, start, end in admissions if start <= today < end],
    }


def _market(actor: Actor) -> dict[str, int]:
    return {
        "open_orders": owned_by(actor, Order.objects.filter(status=Order.Status.OPEN)).count(),
        "trades_today": owned_by(actor, Trade.objects.standing().filter(day=clock.today())).count(),
        "open_claims": owned_by(actor, Claim.objects.filter(status=Claim.Status.OPEN)).count(),
        "own_limits": len({limit.product_type for limit in own_limits.current_and_coming(actor.agent_id)}),
    }


def _billing(actor: Actor) -> dict[str, Any]:
    unpaid = with_balance(owned_by(actor, Invoice.objects.all())).filter(outstanding__gt=0)
    totals = unpaid.aggregate(to_pay=Sum("outstanding"), late=Sum("overdue"))
    return totals | {"unpaid": unpaid.order_by("due_date", "pk")[:ROWS_SHOWN]}
