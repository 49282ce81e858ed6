"""The account to be credited (rule 6.2.2)."""

from datetime import date

from django.utils.translation import gettext as _
from stdnum import bic as bics
from stdnum import iban as ibans

from common import audit
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from invoicing.models import BankAccount


@back_office_transaction()
def set_account(user: User | None, *, iban: str, bic: str = "", valid_from: date) -> BankAccount:
    """Add an account, or correct the one that starts on the same day. Issued invoices keep the one they state."""
    problems = []
    if not ibans.is_valid(iban):
        problems.append(_("IBAN: “%(iban)s” has the wrong length or check digits.") % {"iban": iban})
    if bic and not bics.is_valid(bic):
        problems.append(_("BIC: “%(bic)s” is not a code of 8 or 11 characters.") % {"bic": bic})
    BadInput.raise_if_any(problems)
    account, _created = BankAccount.objects.update_or_create(
        valid_from=valid_from, defaults={"iban": ibans.compact(iban), "bic": bics.compact(bic)}
    )
    audit.record(user, "bank_account.set", account, valid_from=valid_from)
    return account


def require_account(day: date) -> BankAccount:
    account = BankAccount.objects.filter(valid_from__lte=day).order_by("-valid_from").first()
    if account is None:
        detail = _("No account to be credited is in force on %(day)s, and an invoice must name one (rule 6.2.2).")
        raise Refused("no_bank_account", detail % {"day": day})
    return account
