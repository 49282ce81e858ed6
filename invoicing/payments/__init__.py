"""Money received, what it pays, and what each invoice still owes."""
