from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class LedgerAccount(models.Model):
    """An account number that finance has set in place of the default."""

    class Purpose(models.TextChoices):
        CUSTOMERS = "customers", _("Customers")
        BANK = "bank", _("Bank")
        UNASSIGNED = "unassigned", _("Receipts not yet assigned")
        VAT = "vat", _("Output VAT")
        # The rest are named after the kinds of invoice line.
        REGISTRATION = "registration", _("Registration fees")
        PARTICIPATION = "participation", _("Participation fees")
        TRADING = "trading", _("Trading fees")
        OTC = "otc", _("OTC registration fees")
        AGREED = "agreed", _("Agreed items")
        BANK_COMMISSION = "bank_commission", _("Bank commissions")
        REBATE = "rebate", _("Market makers' rebates")
        PENALTY = "penalty", _("Late payment penalties")

    purpose = models.CharField(_("purpose"), max_length=20, choices=Purpose, primary_key=True)
    number = models.CharField(
        _("account number"),
        max_length=12,
        validators=[RegexValidator(r"\A[0-9]{3,12}\Z", _("An account number has 3 to 12 digits."))],
    )

    class Meta:
        verbose_name = _("ledger account")
        verbose_name_plural = _("ledger accounts")
        default_permissions = ["change"]
        permissions = [("export_books", "Can export the book of invoices and the journal")]

    def __str__(self) -> str:
        return self.number
