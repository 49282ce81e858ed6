"""The weekly report of positions by category of holder (CIMD section 11)."""
