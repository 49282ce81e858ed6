"""What the books of a segment that lists on demand owe to its instruments: interest, filters, suspension."""
