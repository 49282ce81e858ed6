"""Sessions, orders, trades and daily prices."""
