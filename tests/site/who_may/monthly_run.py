"""Who may use the routes for automatic issue and for the trades behind an invoice."""

from types import SimpleNamespace

from tests.site.roles import AUDITOR, FINANCE, INVOICES, NO_ROLE

ADMIN_MODELS = {"invoicing_invoiceline": (NO_ROLE, {})}
ROUTES = {
    "admin:invoicing_automatic": FINANCE,
    "admin:invoicing_line": FINANCE | AUDITOR,
    "portal:invoice_line": INVOICES,
}
ARGUMENTS = {"portal:invoice_line": "invoice_line"}


def add_records(world):
    world.invoice_line = SimpleNamespace(pk=world.invoice.pk, position=1)
