from django.db import models
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from stdnum import iban

from common.fields import ExactDecimalField
from products.venues import all_segments


class Fee(models.Model):
    """One row of the fee schedule (rule 6.2.2). It holds until a later row of the same kind, segment and family."""

    class Kind(models.TextChoices):
        REGISTRATION = "registration", _("Registration fee")
        PARTICIPATION = "participation", _("Participation fee")
        TRADING = "trading", _("Trading fee")
        OTC = "otc", _("OTC registration fee")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    segment = models.CharField(_("segment"), max_length=20)
    family = models.CharField(_("family"), max_length=60, blank=True)
    amount = ExactDecimalField(_("amount"), decimal_places=6)
    valid_from = models.DateField(_("valid from"))
    notified_on = models.DateField(_("notified on"))
    # Whether agents have had a message with this amount. None is sent for a fee entered as history.
    is_announced = models.BooleanField(default=False, editable=False)
    # Whether such a message was the notice. If not, the operator vouches for one that it gave earlier by other means.
    notice_was_ours = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("fee")
        verbose_name_plural = _("fees")
        ordering = ["segment", "kind", "family", "valid_from"]
        permissions = [("import_fee", "Can import fees")]
        constraints = [
            models.UniqueConstraint(fields=["kind", "segment", "family", "valid_from"], name="fee_is_unique"),
            models.CheckConstraint(name="fee_is_not_negative", condition=models.Q(amount__gte=0)),
        ]

    def __str__(self) -> str:
        return f"{self.title} ({self.valid_from})"

    @property
    def title(self) -> str:
        segment = all_segments().get(self.segment, self.segment)
        return ", ".join(filter(None, [self.get_kind_display(), str(segment), self.family]))

    @property
    def is_per_mwh(self) -> bool:
        return self.kind in (self.Kind.TRADING, self.Kind.OTC)

    @property
    def price(self) -> str:
        unit = "€/MWh" if self.is_per_mwh else _("€ a month") if self.kind == self.Kind.PARTICIPATION else "€"
        places = max(2, -int(self.amount.normalize().as_tuple().exponent))
        return f"{number_format(self.amount, places, force_grouping=True)} {unit}"


class BankAccount(models.Model):
    """The account to be credited (rule 6.2.2). An invoice names the one in force on its date."""

    iban = models.CharField(_("IBAN"), max_length=34)
    bic = models.CharField(_("BIC"), max_length=11, blank=True)
    valid_from = models.DateField(_("valid from"), unique=True)

    class Meta:
        verbose_name = _("account to be credited")
        verbose_name_plural = _("accounts to be credited")
        ordering = ["-valid_from"]
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return iban.format(self.iban)
