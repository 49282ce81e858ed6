"""Participants bar or limit their counterparties in bilateral segments. docs/credit.md describes it."""
