from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel
from invoicing.models.invoices import Invoice


class ArrearsPolicy(models.Model):
    """At most one row. Without it, the defaults hold."""

    automatic_penalty = models.BooleanField(_("Invoice penalties automatically"), default=True)
    automatic_disqualification = models.BooleanField(_("Disqualify automatically"), default=False)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(_("Arrears"))

    @classmethod
    def current(cls) -> "ArrearsPolicy":
        return cls.objects.first() or cls(pk=1)


class Reminder(AppendOnlyModel):
    invoice = models.ForeignKey(Invoice, models.PROTECT, db_index=False, related_name="reminders")
    step = models.PositiveSmallIntegerField()
    sent_on = models.DateField()

    class Meta:
        default_permissions = []
        ordering = ["step"]
        constraints = [models.UniqueConstraint(fields=["invoice", "step"], name="reminder_is_sent_once")]

    def __str__(self) -> str:
        return f"{self.invoice}: {self.step}"


class Penalty(AppendOnlyModel):
    """That a late invoice's penalty was invoiced, or waived."""

    late_invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="penalty", verbose_name=_("late invoice"))
    invoice = models.OneToOneField(Invoice, models.PROTECT, null=True, related_name="+", verbose_name=_("invoice"))
    waived_because = models.CharField(_("waived because"), max_length=200, blank=True)
    decided_on = models.DateField(_("decided on"))

    class Meta:
        verbose_name = _("penalty")
        verbose_name_plural = _("penalties")
        default_permissions = ["view"]
        permissions = [("pursue_arrears", "Can decide on penalties and on disqualification for unpaid invoices")]

    def __str__(self) -> str:
        return str(self.late_invoice)
