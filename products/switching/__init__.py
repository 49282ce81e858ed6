"""Which segments this operator runs."""
