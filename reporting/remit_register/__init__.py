"""Writing and sending each day's REMIT files, and the register of what became of them (rule 1.4)."""
