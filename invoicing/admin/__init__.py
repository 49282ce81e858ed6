from invoicing.admin import fees, invoices

__all__ = ["fees", "invoices"]
