from typing import Any

from django.dispatch import receiver

from clearing.statements.ladder import ladder_of
from trading.signals import positions_wanted


@receiver(positions_wanted)
def net_positions(agent_id: int, **_signal: Any) -> dict[str, int]:
    return {rung.listing.code: rung.net for rung in ladder_of(agent_id)}
