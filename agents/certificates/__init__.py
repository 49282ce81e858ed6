"""Digital certificates for access to the platform (rules 5.4 and 7.2)."""
