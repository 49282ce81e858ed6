"""Each is sent inside the transaction that makes the change, with `withdrawal` and `user`."""

from django.dispatch import Signal

# The right to trade in the withdrawal's segments is suspended.
began = Signal()
# That suspension is lifted.
called_off = Signal()
# The agent has left the segments. `withdrawal.agent.relationship_ended` says whether they were its last.
took_effect = Signal()
