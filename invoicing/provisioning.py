"""What a test instance makes up, so that it can issue invoices at once."""

from datetime import date
from typing import Any

from django.conf import settings

from invoicing.models import BankAccount
from invoicing.signing import example_key

# Its check digits are right, but no bank has the code 0000.
EXAMPLE_IBAN = "ES8200000000000000000000"


def make_up_account_and_key(**kwargs: Any) -> None:
    BankAccount.objects.get_or_create(valid_from=date(2015, 1, 1), defaults={"iban": EXAMPLE_IBAN})
    example_key.ensure(settings.SHARED_DIR)
