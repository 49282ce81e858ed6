"""Agents' claims on their invoices (rule 6.2.8)."""
