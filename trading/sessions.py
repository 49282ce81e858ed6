"""Lists contracts and takes every book through its day. Any process may do so, at any time, any number of times."""

from datetime import date

from common import clock
from common.locking import back_office_transaction
from common.revision import current_revision
from products.catalogue import Listing
from products.contracts import stored_many
from products.instruments.inclusion import include_missing
from products.switching.running import running_listings, running_venues
from trading.live_book import locked_book
from trading.models import Book, Session


def run_due_steps() -> None:
    list_contracts(clock.today())
    due = Book.objects.filter(next_step_at__lte=clock.now()).order_by("next_step_at", "pk")
    failures = []
    for book_id in list(due.values_list("pk", flat=True)):
        # One book's fault must not hold up the others' auctions.
        try:
            with locked_book(book_id):
                pass
        except Exception as failure:
            failure.add_note(f"In book {book_id}")
            failures.append(failure)
    if failures:
        raise ExceptionGroup("Some books could not take their steps", failures)


def list_contracts(day: date) -> None:
    revision = current_revision()
    with_books = [listing for listing in running_listings(day, revision) if listing.order_book]
    for venue in running_venues(revision):
        listed = [listing for listing in with_books if listing.venue == venue.code]
        waiting = Book.objects.filter(contract__venue=venue.code, next_step_at__isnull=False)
        held = Session.objects.filter(contract__venue=venue.code, day=day)
        codes = {*waiting.values_list("contract__code", flat=True), *held.values_list("contract__code", flat=True)}
        if missing := [listing for listing in listed if listing.code not in codes]:
            open_books(missing)


@back_office_transaction()
def open_books(listings: list[Listing]) -> None:
    """Give each listing a book that is due for a step. One that is listed on demand is thereby included."""
    include_missing(listings)
    ids = sorted(contract.pk for contract in stored_many(listings).values())
    Book.objects.bulk_create([Book(contract_id=number) for number in ids], ignore_conflicts=True)
    for number in ids:
        Book.objects.filter(pk=number, next_step_at=None).update(next_step_at=clock.now())
