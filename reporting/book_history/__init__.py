"""Any book as it stood at any moment, rebuilt from its journal for the supervision (rules 1.4 and 2.5)."""
