from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models.register import Agent
from common.language.wording import thaw
from common.models import AppendOnlyModel


class MessageQuerySet(models.QuerySet["Message"]):
    def of_agent(self, agent_id: int) -> "MessageQuerySet":
        return self.filter(models.Q(agent_id=agent_id) | models.Q(agent__isnull=True))


class Message(AppendOnlyModel):
    """From the market to one agent, or to all (rule 5.5). It is worded when it is read, in the reader's language."""

    class Topic(models.TextChoices):
        MARKET = "market", _("Market")
        ORDERS = "orders", _("Orders and trades")
        MAINTENANCE = "maintenance", _("Maintenance")
        ACCOUNT = "account", _("Your company")
        STANDING = "standing", _("Right to trade")
        INVOICES = "invoices", _("Fees and invoices")

    agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="messages", verbose_name=_("to"))
    topic = models.CharField(_("topic"), max_length=12, choices=Topic)
    sent_at = models.DateTimeField(_("sent at"), db_index=True)
    sent_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("sent by")
    )
    template = models.TextField()
    facts = models.JSONField(default=dict)

    objects = MessageQuerySet.as_manager()

    class Meta:
        verbose_name = _("message")
        verbose_name_plural = _("messages")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return self.get_topic_display()

    @property
    def text(self) -> str:
        return thaw(self.template, self.facts)


class MessageReceipt(models.Model):
    """A user has seen a message. One row each, since messages do not commit in the order of their ids."""

    message = models.ForeignKey(Message, models.PROTECT, related_name="receipts")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user", "message"], name="one_receipt_a_user")]

    def __str__(self) -> str:
        return f"{self.message_id} {self.user_id}"
