"""The registration of trades that were agreed outside the order books (rule 4.1.1)."""
