"""Withdrawal from a segment, or from the market altogether (rule 2.3)."""
