from typing import Any

from django.dispatch import receiver

from agents.changes import operations
from agents.changes.models import DataChange
from agents.withdrawal import signals
from agents.withdrawal.models import Withdrawal
from common.models import User


@receiver(signals.took_effect)
def drop_waiting_change(withdrawal: Withdrawal, user: User | None, **kwargs: Any) -> None:
    if withdrawal.agent.relationship_ended:
        for change in operations.waiting().filter(agent=withdrawal.agent):
            operations.close(user, change, DataChange.Status.CANCELLED)
