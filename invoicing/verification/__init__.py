"""Checking the origin, integrity and revocation of a signed invoice (rule 6.2.5)."""
