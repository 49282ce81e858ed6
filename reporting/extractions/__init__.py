"""A period's orders, trades and agents, extracted for a supervisor (rule 7.3)."""
