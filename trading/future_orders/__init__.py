"""Orders that are held for the opening auction of a session to come (rule 4.3.3)."""
