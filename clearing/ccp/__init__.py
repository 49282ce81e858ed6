"""The link to the CCP that settles a segment (futures annex, chapter 5)."""
