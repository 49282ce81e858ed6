"""Applying to become an agent, or for a further segment, and the checklist that staff work (rule 2.2)."""
