"""Disqualification from trading (rule 2.4; futures annex, 5.2)."""
