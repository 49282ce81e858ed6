"""What finance reads off the invoices and payments: dashboard, statements, the VAT book and the journal."""
