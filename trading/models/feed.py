"""The feed's tables. All of it follows from other records, and only `trading.feed.collector` writes it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent, Message
from common.models import AppendOnlyModel
from products.models import Contract
from trading.models.books import Book


class FeedEvent(AppendOnlyModel):
    class Type(models.TextChoices):
        ORDER = "order", _("Order")
        TRADE = "trade", _("Trade")
        TRADE_CANCELLED = "trade_cancelled", _("Trade cancelled")
        MESSAGE = "message", _("Message")
        PHASE = "phase", _("Phase")
        INDICATOR = "indicator", _("Auction indicator")
        BOOK = "book", _("Book")
        MARKET_TRADE = "market_trade", _("Trade in the market")
        MARKET_TRADE_CANCELLED = "market_trade_cancelled", _("Trade cancelled in the market")

    # Whose event it is. With no agent it is everybody's.
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, db_index=False, related_name="+")
    # Gapless for each agent, and for everybody's events. The id would tell a reader how busy the others are.
    number = models.BigIntegerField()
    type = models.CharField(max_length=24, choices=Type)
    time = models.DateTimeField()
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, db_index=False, related_name="+")
    message = models.ForeignKey(Message, models.PROTECT, null=True, db_index=False, related_name="+")
    data = models.JSONField(default=dict)

    class Meta:
        default_permissions = []
        constraints = [
            models.UniqueConstraint(fields=["agent", "number"], name="own_event_number_is_unique"),
            models.UniqueConstraint(fields=["number"], condition=models.Q(agent=None), name="event_number_is_unique"),
        ]
        indexes = [models.Index(fields=["agent", "time"], condition=~models.Q(agent=None), name="events_by_time")]

    def __str__(self) -> str:
        return f"{self.type} {self.number}"


class FeedProgress(models.Model):
    """The one row that collectors lock, and how far they have come outside the journals."""

    last_trade = models.BigIntegerField(default=0)
    last_cancellation = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = []
        constraints = [models.CheckConstraint(name="one_feed", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return "feed"


class FeedMark(models.Model):
    """The last entry of a book's journal that is in the feed."""

    # No foreign key in the database: checking one would wait for the book's lock.
    book = models.OneToOneField(Book, models.PROTECT, primary_key=True, db_constraint=False, related_name="feed_mark")
    sequence = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, default="")
    session_sequence = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.book_id} {self.sequence}"


class UnfedMessage(models.Model):
    """A message that is not yet in the feed. Messages commit out of id order, so no mark can say which those are."""

    message = models.OneToOneField(Message, models.PROTECT, primary_key=True, related_name="+")

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.message_id)
