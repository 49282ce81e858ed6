"""Which account of the operator's ledger takes each amount."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError

from common import audit
from common.errors import BadInput
from common.locking import back_office_transaction
from common.models import User
from invoicing.books.models import LedgerAccount

Purpose = LedgerAccount.Purpose

# Plan General de Contabilidad (Real Decreto 1514/2007), part four.
DEFAULTS: dict[str, str] = {
    Purpose.CUSTOMERS: "430",
    Purpose.BANK: "572",
    Purpose.UNASSIGNED: "555",
    Purpose.VAT: "477",
    Purpose.REGISTRATION: "705",
    Purpose.PARTICIPATION: "705",
    Purpose.TRADING: "705",
    Purpose.OTC: "705",
    Purpose.AGREED: "705",
    Purpose.BANK_COMMISSION: "759",
    Purpose.REBATE: "709",
    Purpose.PENALTY: "769",
}


def account_numbers() -> dict[str, str]:
    return DEFAULTS | dict(LedgerAccount.objects.values_list("purpose", "number"))


def set_account_numbers(user: User | None, numbers: Mapping[str, str]) -> None:
    with back_office_transaction():
        before = account_numbers()
        for purpose, number in numbers.items():
            if number == before.get(purpose):
                continue
            account = LedgerAccount(purpose, number)
            try:
                account.clean_fields()
            except ValidationError as error:
                raise BadInput(f"{account.get_purpose_display()}: {' '.join(error.messages)}") from error
            account.save()
            audit.record(user, "ledgeraccount.changed", account, before=before[purpose], after=number)
