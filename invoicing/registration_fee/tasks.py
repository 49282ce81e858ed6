from common.jobs import job
from invoicing.registration_fee import billing


@job(every_seconds=10)
def invoice_registration_fees() -> None:
    billing.invoice_payments()
