"""Finds participants that quote like market makers and have no agreement (CIMD OTF, section 5.5)."""
