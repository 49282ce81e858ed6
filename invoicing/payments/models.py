from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from invoicing.models.invoices import Invoice


class Statement(AppendOnlyModel):
    """One account's part of a bank's file."""

    account = models.CharField(_("account"), max_length=34)
    first_day = models.DateField(_("from"))
    last_day = models.DateField(pgettext_lazy("end of a period", "to"))
    closing_balance = ExactDecimalField(_("closing balance"), decimal_places=2, null=True)
    file_name = models.CharField(_("file"), max_length=255)
    layout = models.CharField(_("format"), max_length=10)
    digest = models.CharField(max_length=64, unique=True)
    imported_at = models.DateTimeField(_("imported at"))

    class Meta:
        verbose_name = _("bank statement")
        verbose_name_plural = _("bank statements")
        ordering = ["-last_day", "-id"]
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.account} ({self.first_day} – {self.last_day})"


class Movement(AppendOnlyModel):
    """Money in (positive) or out (negative). One without a statement was entered by hand."""

    statement = models.ForeignKey(
        Statement, models.PROTECT, null=True, related_name="movements", verbose_name=_("bank statement")
    )
    booked_on = models.DateField(_("booked on"), db_index=True)
    amount = ExactDecimalField(_("amount"), decimal_places=2)
    payer = models.CharField(_("payer or payee"), max_length=140, blank=True)
    payer_account = models.CharField(_("their account"), max_length=34, blank=True)
    text = models.TextField(_("text"), blank=True)
    bank_reference = models.CharField(_("bank’s reference"), max_length=70, blank=True)
    is_return = models.BooleanField(_("marked as returned"), default=False)

    class Meta:
        verbose_name = _("bank movement")
        verbose_name_plural = _("bank movements")
        ordering = ["-booked_on", "-id"]
        default_permissions = ["view"]
        permissions = [("assign_movement", "Can import statements and assign payments")]
        constraints = [models.CheckConstraint(name="movement_moves_money", condition=~Q(amount=0))]

    def __str__(self) -> str:
        return f"{self.booked_on}, {localize(self.amount)} €"


class Allocation(AppendOnlyModel):
    """What a part of a movement, or of an invoice's credit, was used for. Undone by a row of the opposite amount."""

    class Kind(models.TextChoices):
        PAYMENT = "payment", _("Payment")
        REFUND = "refund", _("Refund")
        CREDIT = "credit", _("Credit from another invoice")
        REGISTRATION = "registration", _("Registration fee")
        RETURNED = "returned", _("Returned")
        DUPLICATE = "duplicate", _("Already entered by hand")
        SET_ASIDE = "set_aside", _("Set aside")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    movement = models.ForeignKey(
        Movement, models.PROTECT, null=True, related_name="allocations", verbose_name=_("bank movement")
    )
    credit = models.ForeignKey(
        Invoice, models.PROTECT, null=True, related_name="credit_uses", verbose_name=_("credit of")
    )
    # Never a rectification: those count with their original.
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, related_name="allocations", verbose_name=_("invoice")
    )
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="+", verbose_name=_("agent"))
    # The other half of a return, or the entry by hand that a statement repeats.
    counterpart = models.ForeignKey(Movement, models.PROTECT, null=True, related_name="+")
    amount = ExactDecimalField(_("amount"), decimal_places=2)
    # When the money moved, which a reversal repeats: what is undone never counted.
    day = models.DateField(_("day"))
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    note = models.CharField(_("note"), max_length=200, blank=True)
    made_at = models.DateTimeField(_("recorded at"))
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("recorded by")
    )

    class Meta:
        verbose_name = _("assignment")
        verbose_name_plural = _("assignments")
        ordering = ["id"]
        default_permissions = ["view"]
        constraints = [
            models.CheckConstraint(name="allocation_moves_money", condition=~Q(amount=0)),
            models.CheckConstraint(
                name="allocation_has_one_source",
                condition=Q(movement__isnull=False, credit=None) | Q(movement=None, credit__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {localize(self.amount)} €"
