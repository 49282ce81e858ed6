"""Reading bank statements, in Norma 43 and camt.053."""
