"""The public list of contracts (OMIP General Contractual Terms, clause 16)."""
