"""Whether a contract takes registrations now. One with a book follows its book; any other, the market's hours."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime

from django.utils.translation import gettext as _

from common import clock
from common.errors import Refused
from common.revision import current_revision
from products.listings import Listing
from trading.book_directory import product_named
from trading.engine.records import Refusal
from trading.interruptions import is_interrupted
from trading.live_book import locked_book
from trading.models.books import Phase
from trading.refusals import worded
from trading.sessions import open_books
from trading.standing_instructions import schedule_of
from trading.units import from_micros

OPEN_PHASES = (Phase.AUCTION, Phase.MATCHING, Phase.CONTINUOUS)


@contextmanager
def open_session(listing: Listing, day: date) -> Iterator[datetime]:
    """Refuse unless that day's session is open, and keep it from closing meanwhile. Gives the time.

    The caller holds the instance's lock, without which a contract that has no book is never closed.
    """
    require_registrable(listing)
    product = product_named(current_revision(), listing.code)
    if not product.catalogue.is_listed(listing, day):
        raise worded(Refusal("not_listed", product=listing.code, day=day))
    if not listing.order_book:
        now = clock.now()
        _require_open(listing, _phase_without_book(listing, day, now))
        yield now
        return
    with locked_book(book_id_of(listing)) as book:
        _require_open(listing, book.session.phase if book.session.day == day else Phase.FINISHED)
        yield from_micros(book.now)


def require_registrable(listing: Listing) -> None:
    if listing.bilateral:
        detail = _("%s takes no registrations. Outside the book it is traded through the voice desk (section 5.1.2).")
        raise Refused("registration_not_offered", detail % listing.code)


def book_id_of(listing: Listing) -> int:
    require_registrable(listing)
    book_id = product_named(current_revision(), listing.code).book_id
    if book_id is None:
        open_books([listing])
        return book_id_of(listing)
    return book_id


def venue_close(listing: Listing, day: date) -> datetime:
    return from_micros(schedule_of(listing, day)[-1].at)


def _phase_without_book(listing: Listing, day: date, now: datetime) -> str:
    if now >= venue_close(listing, day):
        return Phase.FINISHED
    if now < from_micros(schedule_of(listing, day)[0].at):
        return Phase.UPCOMING
    return Phase.INTERRUPTED if is_interrupted(listing) else Phase.CONTINUOUS


def _require_open(listing: Listing, phase: str) -> None:
    if phase not in OPEN_PHASES:
        detail = _("Registration needs an open session, and %(product)s is in phase %(phase)s (rule 4.1.1).")
        raise Refused("wrong_phase", detail % {"product": listing, "phase": phase}, status=409)
