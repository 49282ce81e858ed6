"""Consultations and claims (rule 4.7)."""
