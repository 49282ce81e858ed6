"""How later apps learn of trading. Each signal is sent inside the transaction that causes it."""

from django.dispatch import Signal

# trades: list[Trade]
trades_imported = Signal()
