"""Rectification invoices by differences (rule 6.2.6)."""
