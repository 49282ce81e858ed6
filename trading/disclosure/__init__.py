"""What others may learn of an order or a trade, and when (CIMD OTF commodities circular, 5.2 and 5.4)."""
