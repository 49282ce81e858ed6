from tests.site.roles import AUDITOR, FINANCE, INVOICES

ADMIN_MODELS = {"invoicing_signingcertificate": (FINANCE | AUDITOR, {})}
ROUTES = {
    "admin:invoicing_certificate": FINANCE | AUDITOR,
    "admin:invoicing_verify": FINANCE | AUDITOR,
    "admin:invoicing_verify_stored": FINANCE | AUDITOR,
    "portal:verify_invoice": INVOICES,
    "portal:verify_stored_invoice": INVOICES,
}
ARGUMENTS = {"admin:invoicing_verify_stored": "invoice", "portal:verify_stored_invoice": "invoice"}
