from common import clock
from invoicing.queries.models import InvoiceClaim
from invoicing.rectification.models import ProposedCorrection
from tests.site.roles import AUDITOR, FINANCE, INVOICES

ADMIN_MODELS = {
    "invoicing_proposedcorrection": (FINANCE | AUDITOR, {"review": FINANCE, "dismiss": FINANCE}),
    "invoicing_invoiceclaim": (FINANCE | AUDITOR, {"reply": FINANCE}),
}
ROUTES = {
    "admin:invoicing_rectify": FINANCE,
    "portal:invoice_claims": INVOICES,
    "api:invoice_claims": {"GET": INVOICES, "POST": INVOICES},
}
ARGUMENTS = dict.fromkeys(ROUTES, "invoice")


def add_records(world):
    invoice, now = world.invoice, clock.now()
    InvoiceClaim.objects.create(agent=world.agent, invoice=invoice, text="Too much.", made_at=now)
    ProposedCorrection.objects.create(
        agent=world.agent, month=invoice.period_start, sides_to_charge=1, sides_to_credit=0, net=1, found_at=now
    )
