from django.dispatch import Signal

# Sent, inside the transaction that makes the change, when agents may have lost the right to some orders.
# Arguments: `agent_ids`, `user_id`.
standing_changed = Signal()
