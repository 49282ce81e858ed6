from django.dispatch import Signal

# Sent inside the transaction that admits an agent or takes one over. A proposal under four eyes sends it too, in a
# transaction that is rolled back, so a receiver reaches the outside only through the outbox.
# Arguments: `agent`, `segments`, `effective_on`, `taken_over`, `user`.
agent_admitted = Signal()

# Asks whoever keeps the fees what registration costs. The answer is a `fee.Quote`, or None if no fee is set.
# Arguments: `agent`, `segments`, `day`.
fee_asked = Signal()
