from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from invoicing.models import Invoice

MAX_TEXT = 2000


class InvoiceClaim(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting for an answer")
        UPHELD = "upheld", _("Upheld")
        REJECTED = "rejected", _("Rejected")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="+", verbose_name=_("invoice"))
    text = models.TextField(_("claim"))
    made_at = models.DateTimeField(_("made at"))
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("made by")
    )
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    answer = models.TextField(_("answer"), blank=True)
    answered_at = models.DateTimeField(_("answered at"), null=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("answered by")
    )
    rectification = models.ForeignKey(
        Invoice, models.PROTECT, null=True, related_name="+", verbose_name=_("rectification")
    )

    class Meta:
        verbose_name = _("claim on an invoice")
        verbose_name_plural = _("claims on invoices")
        ordering = ["-id"]
        default_permissions = ["view"]
        permissions = [("answer_invoiceclaim", "Can answer claims on invoices")]

    def __str__(self) -> str:
        return _("Claim on %s") % self.invoice
