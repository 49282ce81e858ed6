from decimal import Decimal
from typing import Any

from django.dispatch import receiver

from clearing.guarantees.usage import locked_usage_of
from trading.signals import headroom_wanted


@receiver(headroom_wanted)
def free_guarantees(agent_id: int, **kwargs: Any) -> Decimal:
    return locked_usage_of(agent_id).free
