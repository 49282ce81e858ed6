from invoicing.admin import fees, invoices, month

__all__ = ["fees", "invoices", "month"]
