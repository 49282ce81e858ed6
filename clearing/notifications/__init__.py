"""Daily net notifications to the technical managers (rule 4.6)."""
