from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel
from common.triggers import reference_data
from products.models import Contract

# A journal entry's id is its book's id times this, plus its place in that book's journal. An order takes the id of the
# entry that brought it. So ids need no round trip to the database, and a book's rows are one range of the key.
IDS_PER_BOOK = 10**9
# The `first_sequence` of a session in a contract that has no book, only OTC trades.
NO_JOURNAL = 0


class Phase(models.TextChoices):
    UPCOMING = "UPC", _("Upcoming")
    AUCTION = "AUC", _("Auction")
    MATCHING = "MAT", _("Matching")
    CONTINUOUS = "CON", _("Continuous trading")
    INTERRUPTED = "INT", _("Interrupted")
    FINISHED = "FIN", _("Finished")


@reference_data(columns=["contract_id"])
class Book(models.Model):
    """A contract's order book: the row that is locked to put its events in one order, and the head of its journal."""

    contract = models.OneToOneField(
        Contract, models.PROTECT, primary_key=True, related_name="book", verbose_name=_("contract")
    )
    sequence = models.BigIntegerField(_("sequence"), default=0)
    hash = models.CharField(_("hash"), max_length=64, default="")
    # The entry that began the latest session. Replaying from there restores the book.
    session_sequence = models.BigIntegerField(_("first entry of the session"), default=0)
    phase = models.CharField(_("phase"), max_length=3, choices=Phase, default=Phase.UPCOMING)
    next_step_at = models.DateTimeField(_("next step"), null=True)

    class Meta:
        verbose_name = _("book")
        verbose_name_plural = _("books")
        default_permissions = ["view"]
        permissions = [("operate_book", "Can interrupt, resume and reschedule trading")]

    def __str__(self) -> str:
        return str(self.contract)


class JournalEntry(AppendOnlyModel):
    """A command that a book accepted, with all that came of it. `trading.journal` reads and writes these."""

    id = models.BigIntegerField("ID", primary_key=True)
    payload = models.TextField()
    hash = models.CharField(_("hash"), max_length=64)

    class Meta:
        verbose_name = _("journal entry")
        verbose_name_plural = _("journal")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return str(self.id)


class Session(models.Model):
    """One contract's trading day."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="sessions", verbose_name=_("contract"))
    day = models.DateField(_("trading day"), db_index=True)
    first_sequence = models.BigIntegerField()
    closed_at = models.DateTimeField(_("closed at"), null=True)
    # The best prices that rule 7.5 asks for, as the engine noted them; written at the close.
    quotes = models.TextField(default="")
    # Set by an auction, the close or a cancelled trade; cleared by the worker that publishes.
    prices_due = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("session")
        verbose_name_plural = _("sessions")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["contract", "day"], name="one_session_a_day")]
        indexes = [
            models.Index(fields=["day"], condition=models.Q(prices_due=True), name="sessions_to_publish"),
            models.Index(
                fields=["day"], condition=models.Q(first_sequence=NO_JOURNAL, closed_at=None), name="open_without_book"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"
