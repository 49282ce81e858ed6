from decimal import Decimal

from django.conf import settings
from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common import clock
from common.fields import ExactDecimalField
from common.language.wording import shown
from common.models import AppendOnlyModel
from common.money import shown_price
from products.models import Contract
from trading.models import Order, Recording, Trade

USER = settings.AUTH_USER_MODEL


def _terms(side: str, quantity: int | None, contract: Contract, price: Decimal | None) -> str:
    """Such as "buy 10 GMES 2702 at 30.00"."""
    words = [str(Order.Side(side).label).lower(), str(quantity or ""), contract.code]
    if price is not None:
        words.append(gettext("at %s") % shown(shown_price(price, contract.tick)))
    return " ".join(filter(None, words))


class ClientOrder(models.Model):
    """What a client told the desk. Its terms never change: a new instruction is a new order."""

    class Status(models.TextChoices):
        WORKING = "working", _("Worked by voice")
        IN_BOOK = "in_book", _("Put in the book")
        FILLED = "filled", _("Filled")
        CANCELLED = "cancelled", pgettext_lazy("an order", "Cancelled")
        EXPIRED = "expired", _("Expired")
        TAKEN_OUT = "taken_out", _("Taken to another venue")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("client"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    side = models.CharField(_("side"), max_length=4, choices=Order.Side)
    price = ExactDecimalField(_("limit price"), decimal_places=3)
    quantity = models.PositiveIntegerField(_("quantity"))
    all_or_none = models.BooleanField(_("all or none"), default=False)
    own_account = models.BooleanField(_("deals on own account"), default=False)
    good_till = models.DateField(_("good till"))
    instructions = models.TextField(_("client's instructions"), blank=True)
    recording = models.ForeignKey(Recording, models.PROTECT, null=True, related_name="+", verbose_name=_("recording"))
    conversation = models.CharField(_("call or chat reference"), max_length=200, blank=True)
    taken_by = models.ForeignKey(USER, models.PROTECT, related_name="+", verbose_name=_("taken by"))
    taken_at = models.DateTimeField(_("taken at"))

    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WORKING, db_index=True)
    # What is still the desk's to work, or was when the order ended or went to the book.
    left = models.PositiveIntegerField(_("quantity left"))
    book_order = models.ForeignKey(Order, models.PROTECT, null=True, related_name="+", verbose_name=_("in the book"))
    venue = models.CharField(_("other venue"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("client order")
        verbose_name_plural = _("client orders")
        default_permissions = ["view"]
        permissions = [("work_voice_desk", "Can work the voice desk")]
        constraints = [
            models.CheckConstraint(
                name="client_order_has_a_record", condition=~models.Q(recording=None, conversation="")
            ),
            models.CheckConstraint(
                name="client_order_within_quantity", condition=models.Q(left__lte=models.F("quantity"))
            ),
        ]

    def __str__(self) -> str:
        return gettext("Client order %s") % self.pk

    @property
    def terms(self) -> str:
        return _terms(self.side, self.quantity, self.contract, self.price)

    @property
    def description(self) -> str:
        return f"{self}, {self.agent}: {self.terms}"

    @property
    def is_working(self) -> bool:
        return self.status == self.Status.WORKING and self.good_till >= clock.today()

    @property
    def is_resting(self) -> bool:
        in_book = self.book_order if self.status == self.Status.IN_BOOK else None
        return in_book is not None and in_book.status == Order.Status.OPEN

    @property
    def remaining(self) -> int:
        """What has not traded, by voice or in the book."""
        return self.book_order.quantity if self.status == self.Status.IN_BOOK and self.book_order else self.left

    @property
    def state(self) -> str:
        if self.status == self.Status.IN_BOOK and self.book_order:
            return gettext("In the book: %s") % self.book_order.get_status_display().lower()
        lapsed = self.status == self.Status.WORKING and not self.is_working
        return str(self.Status.EXPIRED.label) if lapsed else self.get_status_display()

    def accepts(self, price: Decimal) -> bool:
        return price <= self.price if self.side == Order.Side.BUY else price >= self.price


class IndicationQuerySet(models.QuerySet["Indication"]):
    def of_agent(self, agent_id: int) -> "IndicationQuerySet":
        return self.filter(recipients=agent_id)


class Indication(models.Model):
    """An interest that cannot be executed, and names nobody."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    side = models.CharField(_("side"), max_length=4, choices=Order.Side)
    price = ExactDecimalField(_("price"), decimal_places=3, null=True)
    quantity = models.PositiveIntegerField(_("quantity"), null=True)
    order = models.ForeignKey(
        ClientOrder, models.PROTECT, null=True, related_name="indications", verbose_name=_("client order")
    )
    recipients = models.ManyToManyField(Agent, related_name="+", verbose_name=_("sent to"))
    sent_at = models.DateTimeField(_("sent at"))
    ends_at = models.DateTimeField(_("ends at"), db_index=True)

    objects = IndicationQuerySet.as_manager()

    class Meta:
        verbose_name = _("indication of interest")
        verbose_name_plural = _("indications of interest")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return gettext("Indication %s") % self.pk

    @property
    def terms(self) -> str:
        return _terms(self.side, self.quantity, self.contract, self.price)

    @property
    def other_side(self) -> str:
        return Order.Side.SELL if self.side == Order.Side.BUY else Order.Side.BUY

    @property
    def is_open(self) -> bool:
        return self.ends_at > clock.now()


class Answer(AppendOnlyModel):
    """A participant's interest in the other side. It binds nobody until the desk takes an order."""

    indication = models.ForeignKey(Indication, models.PROTECT, related_name="answers", verbose_name=_("indication"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    user = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("user"))
    at = models.DateTimeField(_("time"))
    price = ExactDecimalField(_("price"), decimal_places=3)
    quantity = models.PositiveIntegerField(_("quantity"))

    class Meta:
        verbose_name = _("answer")
        verbose_name_plural = _("answers")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return gettext("Answer %s") % self.pk


class Application(AppendOnlyModel):
    """A voice deal as the electronic system holds it."""

    class Ground(models.TextChoices):
        ILLIQUID = "illiquid", _("No liquid market")
        LARGE = "large", _("Above the LIS threshold")

    trade = models.OneToOneField(Trade, models.PROTECT, related_name="application", verbose_name=_("trade"))
    buy = models.ForeignKey(ClientOrder, models.PROTECT, related_name="purchases", verbose_name=_("buy order"))
    sell = models.ForeignKey(ClientOrder, models.PROTECT, related_name="sales", verbose_name=_("sell order"))
    ground = models.CharField(_("allowed because"), max_length=8, choices=Ground)

    class Meta:
        verbose_name = pgettext_lazy("voice desk: a trade between two client orders", "application")
        verbose_name_plural = _("applications")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return str(self.trade)

    @property
    def on_own_account(self) -> bool:
        """Whether either party deals on its own account, which the SSTI deferral asks (5.4 c)."""
        return self.buy.own_account or self.sell.own_account


class Decision(AppendOnlyModel):
    """One thing that the desk did: who, what and why."""

    class Kind(models.TextChoices):
        WORK = "work", _("Work by voice")
        BOOK = "book", _("Put in the book")
        INDICATE = "indicate", _("Send an indication")
        RETRACT = "retract", _("End an indication")
        MATCH = "match", _("Match orders")
        GROUP = "group", _("Group orders")
        TAKE_OUT = "take_out", _("Take to another venue")
        CANCEL = "cancel", _("Cancel an order")

    # Of the form that asked for it, so that sending the form twice acts once.
    key = models.UUIDField(unique=True)
    at = models.DateTimeField(_("time"), db_index=True)
    user = models.ForeignKey(USER, models.PROTECT, related_name="+", verbose_name=_("who"))
    kind = models.CharField(_("decision"), max_length=8, choices=Kind)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    what = models.TextField(_("what"))
    reason = models.TextField(_("why"))

    class Meta:
        verbose_name = _("use of discretion")
        verbose_name_plural = _("uses of discretion")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({self.pk})"


class OrderEvent(AppendOnlyModel):
    """A decision as one client may know it: without the desk's reasons, which can name others."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="events", verbose_name=_("decision"))
    order = models.ForeignKey(ClientOrder, models.PROTECT, related_name="events", verbose_name=_("order"))
    text = models.TextField(_("what was done"))

    class Meta:
        verbose_name = _("order event")
        verbose_name_plural = _("order events")
        default_permissions = []
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
