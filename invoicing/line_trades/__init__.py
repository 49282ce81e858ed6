"""The trades behind each line of an invoice."""
