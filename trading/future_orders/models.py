from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from agents.models import Agent, Intermediary
from common.fields import ExactDecimalField
from trading.models import Order


class FutureOrder(models.Model):
    """A simple order that waits for the opening auction of `day`. Until then it is in no book and reserves nothing."""

    class Status(models.TextChoices):
        HELD = "held", _("Held")
        ENTERED = "entered", _("Entered")
        REFUSED = "refused", _("Refused")
        CANCELLED = "cancelled", pgettext_lazy("an order", "Cancelled")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    posted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("posted by")
    )
    representative = models.ForeignKey(
        Intermediary, models.PROTECT, null=True, related_name="+", verbose_name=_("representative")
    )
    posted_at = models.DateTimeField(_("posted at"))
    ref = models.CharField(_("reference"), max_length=64)
    product = models.CharField(_("contract"), max_length=60)
    day = models.DateField(_("day of the auction"))
    portfolio = models.CharField(_("portfolio"), max_length=40, blank=True)
    side = models.CharField(_("side"), max_length=4, choices=Order.Side)
    quantity = models.PositiveIntegerField(_("quantity"))
    price = ExactDecimalField(_("price"), decimal_places=3)
    validity = models.CharField(_("validity"), max_length=10, choices=Order.Validity)
    confirm = models.BooleanField(_("notice limits accepted"))

    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.HELD)
    # The order that it became. No foreign key: a book writes its orders after it has taken its steps.
    order_id = models.BigIntegerField(_("order"), null=True)
    reason = models.CharField(_("refusal code"), max_length=40, blank=True)
    detail = models.TextField(_("why it was refused"), blank=True)

    class Meta:
        verbose_name = _("order for a future auction")
        verbose_name_plural = _("orders for future auctions")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["agent", "ref"], name="future_order_ref_is_unique")]
        indexes = [models.Index(fields=["day", "product"], condition=models.Q(status="held"), name="held_orders")]

    def __str__(self) -> str:
        return self.ref
