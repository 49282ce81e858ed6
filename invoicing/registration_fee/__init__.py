"""The invoice for the registration fee, which follows its payment (rule 6.2.2)."""
