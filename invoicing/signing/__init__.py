"""The key that signs invoices, and the signature."""
