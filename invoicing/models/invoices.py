from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from invoicing.models.fees import Fee
from invoicing.parties import Party
from invoicing.tax import Regime
from trading.models import Trade


class InvoiceSeries(models.Model):
    """The counter of one series of invoice numbers."""

    code = models.CharField(max_length=10, primary_key=True)
    last_sequence = models.PositiveIntegerField(default=0)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.code


class Invoice(AppendOnlyModel):
    """An issued invoice, with its own copy of all that it states. What happens to it later goes in other tables."""

    class Kind(models.TextChoices):
        MONTHLY = "monthly", _("Monthly fees")
        REGISTRATION = "registration", _("Registration fee")
        PENALTY = "penalty", _("Late payment penalty")
        RECTIFICATION = "rectification", _("Rectification")

    number = models.CharField(_("number"), max_length=20, unique=True)
    series = models.ForeignKey(InvoiceSeries, models.PROTECT, db_index=False, related_name="+")
    sequence = models.PositiveIntegerField()
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="invoices", verbose_name=_("agent"))
    period_start = models.DateField(_("period from"), db_index=True)
    period_end = models.DateField(_("period to"))
    issue_date = models.DateField(_("issue date"))
    due_date = models.DateField(_("due date"))
    seller_details = models.JSONField()
    buyer_details = models.JSONField()
    iban = models.CharField(_("IBAN"), max_length=34)
    bic = models.CharField(_("BIC"), max_length=11, blank=True)
    language = models.CharField(_("language"), max_length=2)
    net = ExactDecimalField(_("net"), decimal_places=2)
    vat = ExactDecimalField(_("VAT"), decimal_places=2)
    total = ExactDecimalField(_("total"), decimal_places=2)
    # A rectification names the invoice that it corrects, which may be a rectification, and the first of that chain.
    corrects = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", verbose_name=_("corrects"))
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="rectifications")
    reason_code = models.CharField(_("Facturae reason"), max_length=2, blank=True)
    reason = models.CharField(_("reason"), max_length=500, blank=True)
    is_test = models.BooleanField(_("test"))

    class Meta:
        verbose_name = _("invoice")
        verbose_name_plural = _("invoices")
        ordering = ["-id"]
        default_permissions = ["view"]
        permissions = [("issue_invoice", "Can issue invoices")]
        constraints = [
            models.UniqueConstraint(fields=["series", "sequence"], name="invoice_sequence_is_unique"),
            models.UniqueConstraint(
                fields=["agent", "period_start"], condition=models.Q(kind="monthly"), name="month_is_invoiced_once"
            ),
            models.UniqueConstraint(
                fields=["agent"], condition=models.Q(kind="registration"), name="registration_is_invoiced_once"
            ),
            models.CheckConstraint(name="invoice_adds_up", condition=models.Q(total=models.F("net") + models.F("vat"))),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def is_prepaid(self) -> bool:
        """The registration fee is invoiced after it is paid (rule 6.2.2), so nothing is left to collect."""
        return self.kind == self.Kind.REGISTRATION

    @property
    def seller(self) -> Party:
        return Party(**self.seller_details)

    @property
    def buyer(self) -> Party:
        return Party(**self.buyer_details)


class InvoiceLine(AppendOnlyModel):
    class Kind(models.TextChoices):
        REGISTRATION = "registration", _("Registration fee")
        PARTICIPATION = "participation", _("Participation fee")
        TRADING = "trading", _("Trading fee")
        OTC = "otc", _("OTC registration fee")
        BANK_COMMISSION = "bank_commission", _("Bank commission")
        AGREED = "agreed", _("Agreed item")
        REBATE = "rebate", _("Market maker's rebate")
        PENALTY = "penalty", _("Late payment penalty")

    class Unit(models.TextChoices):
        MONTH = "month", _("month")
        MWH = "mwh", _("MWh")
        EACH = "each", _("unit")

    invoice = models.ForeignKey(
        Invoice, models.PROTECT, db_index=False, related_name="lines", verbose_name=_("invoice")
    )
    position = models.PositiveSmallIntegerField(_("line number"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    fee = models.ForeignKey(Fee, models.PROTECT, null=True, related_name="+", verbose_name=_("fee"))
    # What a line without a fee row charges for, such as `agreed:12`. With the fee, it pairs lines across invoices.
    source = models.CharField(_("source"), max_length=40, blank=True)
    description = models.CharField(_("description"), max_length=500)
    quantity = ExactDecimalField(_("quantity"), decimal_places=3)
    unit = models.CharField(_("unit"), max_length=10, choices=Unit)
    unit_price = ExactDecimalField(_("unit price"), decimal_places=6)
    amount = ExactDecimalField(_("amount"), decimal_places=2)
    regime = models.CharField(_("tax regime"), max_length=20, choices=Regime)
    vat_rate = ExactDecimalField(_("VAT rate"), decimal_places=2)
    # On a rectification, the cent that brings the VAT of the whole chain at this rate to what one invoice would bear.
    vat_rounding = ExactDecimalField(_("VAT rounding"), decimal_places=2, default=0)

    class Meta:
        verbose_name = _("invoice line")
        verbose_name_plural = _("invoice lines")
        ordering = ["position"]
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["invoice", "position"], name="line_position_is_unique")]

    def __str__(self) -> str:
        return self.description


class BilledSide(AppendOnlyModel):
    """That a line charged the buyer's or the seller's side of a trade, or credited it."""

    line = models.ForeignKey(InvoiceLine, models.PROTECT, related_name="sides")
    trade = models.ForeignKey(Trade, models.PROTECT, db_index=False, related_name="billed_sides")
    is_purchase = models.BooleanField()
    # Charges and credits alternate: 0 is the first charge, 1 its credit, 2 a new charge. So none can be made twice.
    turn = models.PositiveSmallIntegerField(db_default=0)

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["trade", "is_purchase", "turn"], name="side_is_billed_once")]

    def __str__(self) -> str:
        return str(self.trade)

    @property
    def is_credit(self) -> bool:
        return self.turn % 2 == 1


class InvoiceFiles(AppendOnlyModel):
    """The documents as issued, byte for byte (rule 6.2.5). Apart from the invoice, so that lists do not load them."""

    invoice = models.OneToOneField(Invoice, models.PROTECT, primary_key=True, related_name="files")
    xsig = models.BinaryField()
    pdf = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.invoice)
