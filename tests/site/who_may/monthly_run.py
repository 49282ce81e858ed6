"""Who may use the routes for automatic issue and for the trades behind an invoice."""

from tests.site.roles import AUDITOR, FINANCE, INVOICES, NO_ROLE

ADMIN_MODELS = {"invoicing_invoiceline": (NO_ROLE, {})}
ROUTES = {
    "admin:invoicing_automatic": FINANCE,
    "admin:invoicing_line": FINANCE | AUDITOR,
    "portal:invoice_line": INVOICES,
}
ARGUMENTS = {"admin:invoicing_line": "invoice", "portal:invoice_line": "invoice"}
