"""Maximum price variation limits (OMIP's General Contractual Terms, clause 18)."""
