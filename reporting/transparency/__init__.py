"""Delayed quotes and trades for the public (CIMD OTF commodities circular, 5.2 and 5.4)."""
