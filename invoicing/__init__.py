"""Fee schedules, invoices, Facturae and signing."""
