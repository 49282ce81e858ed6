"""What trading does when the layers below it signal."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.dispatch import receiver

from agents.signals import RestingOrder, resting_orders_wanted, standing_changed
from agents.standing import Obstacle, explains
from common.errors import Refused
from common.revision import current_revision
from trading import kill_switch, withdrawals
from trading.book_directory import product_of
from trading.feed import collector  # noqa: F401  It connects its own receivers.
from trading.models import Order


@receiver(standing_changed)
def withdraw_barred_orders(agent_ids: Iterable[int], user_id: int | None, **kwargs: Any) -> None:
    withdrawals.withdraw_barred_orders(set(agent_ids), user_id)


@receiver(resting_orders_wanted)
def list_resting_orders(agent_id: int, **kwargs: Any) -> list[RestingOrder]:
    revision = current_revision()
    return [
        RestingOrder(
            order.ref, product_of(revision, order.contract_id).listing, order.side, order.quantity, order.price
        )
        for order in Order.objects.filter(agent_id=agent_id, status=Order.Status.OPEN).order_by("pk")
    ]


@explains
def pulled_kill_switch(agent_id: int, day: date) -> Iterable[Obstacle]:
    try:
        kill_switch.require_released(current_revision(), agent_id)
    except Refused as refusal:
        yield Obstacle(refusal.code, refusal.detail)
