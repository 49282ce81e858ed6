"""Who may use finance's dashboard, statements and exports."""

from tests.site.roles import AUDITOR, FINANCE, INVOICES, NO_ROLE

ADMIN_MODELS = {
    "invoicing_ledgeraccount": (NO_ROLE, {}),
    "invoicing_invoice": (FINANCE | AUDITOR, {"verify": FINANCE | AUDITOR, "rectify": FINANCE}),
}
ROUTES = {
    "admin:invoicing_account_numbers": FINANCE,
    "admin:invoicing_books": FINANCE | AUDITOR,
    "admin:invoicing_dashboard": FINANCE | AUDITOR,
    "admin:invoicing_statement": FINANCE | AUDITOR,
    "admin:invoicing_statements": FINANCE | AUDITOR,
    "portal:invoice": INVOICES,
    "portal:invoices_zip": INVOICES,
    "portal:statement": INVOICES,
}
ARGUMENTS = {"portal:invoice": "invoice"}
