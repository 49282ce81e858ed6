"""Suspends, reinstates and excludes instruments (CIMD OTF circular, section 4)."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.instruments.models import Instrument
from trading.engine import commands
from trading.live_book import LiveBook, locked_books
from trading.models import Book
from trading.standing_instructions import is_interrupted

Status = Instrument.Status

NOTICES = {
    Status.SUSPENDED: gettext_noop(
        "%(product)s is suspended from trading until further notice, and its orders are withdrawn (section 4)."
        " Reason: %(reason)s"
    ),
    Status.ACTIVE: gettext_noop("The suspension of %(product)s is lifted (section 4). Reason: %(reason)s"),
    Status.EXCLUDED: gettext_noop(
        "%(product)s is excluded from trading, and its orders are withdrawn. Its trades stand (section 4)."
        " Reason: %(reason)s"
    ),
}


def suspend(user: User | None, instrument: Instrument, reason: str) -> int:
    """Each of these returns how many orders were withdrawn."""
    return _change(user, instrument, Status.SUSPENDED, reason)


def reinstate(user: User | None, instrument: Instrument, reason: str) -> int:
    return _change(user, instrument, Status.ACTIVE, reason)


def exclude(user: User | None, instrument: Instrument, reason: str) -> int:
    return _change(user, instrument, Status.EXCLUDED, reason)


@back_office_transaction()
def _change(user: User | None, instrument: Instrument, status: Status, reason: str) -> int:
    if not (reason := reason.strip()) or len(reason) > 200:
        raise BadInput(_("Give the reason, in at most 200 characters: the market is told of it."))
    instrument.refresh_from_db()
    if instrument.status == Status.EXCLUDED:
        raise Refused("instrument_excluded", _("%s is excluded, and that is final.") % instrument)
    if instrument.status == status:
        facts = {"code": instrument, "status": status.label.lower()}
        raise Refused("status_unchanged", _("%(code)s is %(status)s already.") % facts)
    ids = Book.objects.filter(contract__venue=instrument.venue, contract__code=instrument.code)
    # The book first: steps that were already due are taken as the instrument stood.
    with locked_books(ids.values_list("pk", flat=True)) as books:
        instrument.status, instrument.status_since, instrument.reason = status, clock.today(), reason
        instrument.save()
        withdrawn = sum(_follow(book, status, user.pk if user else None) for book in books.values())
    audit.record(user, "products.instrument_status", instrument, status=status, reason=reason, orders=withdrawn)
    notify(None, Topic.MARKET, NOTICES[status], user, product=instrument.code, reason=reason)
    return withdrawn


def _follow(book: LiveBook, status: Status, user_id: int | None) -> int:
    if book.state.session is None:
        return 0
    if orders := sorted(book.session.book.orders):
        book.instruct(commands.Withdraw(orders, f"instrument_{status}"), user_id)
    # An interruption that the desk ordered outlasts the suspension.
    if (halted := is_interrupted(book.listing)) != book.session.interrupted:
        book.instruct(commands.Interrupt() if halted else commands.Resume(0), user_id)
    return len(orders)
