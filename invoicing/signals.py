from django.dispatch import Signal

# Sent in the transaction that stores an invoice of any kind. Arguments: `invoice`, `draft`, `user`.
invoice_issued = Signal()

# Sent in the transaction in which a payment is assigned or taken back. Arguments: `agent_id`, `user`.
balance_changed = Signal()
