from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models.register import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel, Document
from products.venues import all_segments


class Item(models.TextChoices):
    """What staff verify (rule 2.2.2; futures annex 2.1). The fee is met by a `RegistrationPayment`."""

    GAS_MARKET = "gas_market", _("Agent of the organised gas market")
    ACCREDITED = "accredited", _("Accredited party in the gas system")
    CLEARING = "clearing", _("Clearing capacity at the CCP")
    POWERS = "powers", _("Powers of attorney")
    CONTRACT = "contract", _("Signed adhesion contract")


class LinkRequest(models.Model):
    """A visitor's request for a link by mail. It holds a new application until the address is verified."""

    source = models.CharField(max_length=64)
    email = models.EmailField()
    requested_at = models.DateTimeField(db_index=True)
    form = models.JSONField(default=dict)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.pk)


class Application(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        ADMITTED = "admitted", _("Admitted")
        REFUSED = "refused", _("Refused")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="applications", verbose_name=_("company"))
    segments = models.JSONField(_("segments"))
    # Both empty for a further segment: an admitted agent follows its application in the portal.
    contact_name = models.CharField(_("contact"), max_length=150, blank=True)
    contact_email = models.EmailField(_("contact’s email"), blank=True)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    awaits_applicant = models.BooleanField(_("waits for the applicant"), default=False)
    opened_at = models.DateTimeField(_("opened"))
    decided_at = models.DateTimeField(_("decided"), null=True)
    effective_on = models.DateField(_("effective date"), null=True)
    refusal_reason = models.TextField(_("reason for refusal"), blank=True)
    administrator = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("administrator")
    )

    class Meta:
        verbose_name = _("application")
        verbose_name_plural = _("applications")
        default_permissions = ["view", "change"]
        constraints = [
            models.UniqueConstraint(fields=["agent"], condition=models.Q(status="open"), name="one_open_application")
        ]

    def __str__(self) -> str:
        return str(self.agent)

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def reference(self) -> str:
        return f"APP-{self.pk:06}"

    @property
    def segment_names(self) -> str:
        return ", ".join(str(all_segments().get(code, code)) for code in self.segments)


class Confirmation(models.Model):
    """That staff verified an item. It counts only while `covers` still describes the application."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="confirmations")
    item = models.CharField(max_length=12, choices=Item)
    covers = models.JSONField()
    evidence = models.CharField(max_length=200, blank=True)
    confirmed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["application", "item"], name="item_is_confirmed_once")]

    def __str__(self) -> str:
        return self.get_item_display()


class Attachment(models.Model):
    class Kind(models.TextChoices):
        POWERS = "powers", _("Powers of attorney")
        CONTRACT = "contract", _("Signed adhesion contract")
        OTHER = "other", _("Another document")

    application = models.ForeignKey(Application, models.PROTECT, related_name="attachments")
    kind = models.CharField(max_length=12, choices=Kind)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")
    covers = models.JSONField()

    class Meta:
        ordering = ["pk"]
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.get_kind_display()


class Remark(models.Model):
    """A question from staff, or the applicant's answer."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="remarks")
    from_staff = models.BooleanField()
    text = models.TextField()
    written_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]
        default_permissions = []

    def __str__(self) -> str:
        return str(self.pk)


class RegistrationPayment(AppendOnlyModel):
    """The one-off fee, as it reached the operator's account (rule 6.2.2). Invoicing finds it here."""

    agent = models.OneToOneField(Agent, models.PROTECT, related_name="+")
    segments = models.JSONField()
    amount = ExactDecimalField(_("amount"), decimal_places=2)
    paid_on = models.DateField(_("paid on"))
    bank_reference = models.CharField(_("bank reference"), max_length=140, blank=True)

    class Meta:
        default_permissions = ["add"]

    def __str__(self) -> str:
        return str(self.agent)
