from typing import Any

from django.dispatch import receiver

from agents.privacy import retention
from agents.withdrawal import signals
from agents.withdrawal.models import Withdrawal


@receiver(signals.took_effect)
def block_at_once(withdrawal: Withdrawal, **kwargs: Any) -> None:
    retention.block(withdrawal.agent_id)
