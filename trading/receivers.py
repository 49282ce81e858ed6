"""What trading does when the layers below it signal."""

from collections.abc import Iterable
from typing import Any

from django.dispatch import receiver

from agents.signals import standing_changed
from trading import withdrawals
from trading.feed import collector  # noqa: F401  It connects its own receivers.


@receiver(standing_changed)
def withdraw_barred_orders(agent_ids: Iterable[int], user_id: int | None, **kwargs: Any) -> None:
    withdrawals.withdraw_barred_orders(set(agent_ids), user_id)
