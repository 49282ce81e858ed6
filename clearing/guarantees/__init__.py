"""Guarantees, in the segments whose cash the operator settles itself (rules 4.3.4 and 6.1)."""
