"""How later apps learn of trading. Each signal is sent inside the transaction that causes it."""

from django.dispatch import Signal

# trades: list[Trade]
trades_imported = Signal()

# A trade was made outside the order book, by `trading.outside_book`. trade: Trade
trade_booked = Signal()

# trades: list[Trade]
trades_cancelled = Signal()

# The market took orders out of a book. listing: Listing; orders: the engine's, each with its `reason`.
orders_withdrawn = Signal()

# A session's opening auction has begun to take orders. book: LiveBook, whose clock stands at that moment.
auction_opened = Signal()

# Asks how many euros of an agent's guarantees are free. agent_id: int. The answer holds until the transaction ends.
headroom_wanted = Signal()

# Asks for the trading fee in €/MWh, by contract code, where one is set. listings: list[Listing]; day: date
fee_rates_wanted = Signal()

# Asks for an agent's net quantity, by contract code, with the trades that are not yet cleared. agent_id: int
positions_wanted = Signal()
