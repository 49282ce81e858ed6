from invoicing.models.fees import BankAccount, Fee
from invoicing.models.invoices import BilledSide, Invoice, InvoiceFiles, InvoiceLine, InvoiceSeries
from invoicing.models.runs import InvoiceRun

__all__ = ["BankAccount", "BilledSide", "Fee", "Invoice", "InvoiceFiles", "InvoiceLine", "InvoiceRun", "InvoiceSeries"]
