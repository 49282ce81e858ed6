"""What the supervision makes of a suspicion: a case, its decision, and a report for the authority (rule 1.4)."""
