"""Quotes and trades without the public delay, for the third parties that are granted it (CIMD OTF, 5.2 and 5.4)."""
