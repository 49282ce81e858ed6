"""Weekly statements of collections and payments, in the segments with guarantees (rule 6.1)."""
