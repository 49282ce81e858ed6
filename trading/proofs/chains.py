"""Each journal is whole: no entry altered, none missing, and it ends where its book says."""

from collections.abc import Iterator

from django.db.models import F

from trading import journal
from trading.models import Book, JournalEntry
from trading.models.books import IDS_PER_BOOK


def all_books() -> Iterator[Book]:
    return Book.objects.select_related("contract").order_by("pk").iterator()


def find_faults() -> Iterator[str]:
    for book in all_books():
        yield from (f"{book}: {fault}" for fault in _broken_links(book))
    owners = JournalEntry.objects.annotate(book=F("id") / IDS_PER_BOOK).exclude(book__in=Book.objects.values("pk"))
    for book_id in owners.values_list("book", flat=True).distinct():
        yield f"There is a journal of book {book_id}, but no such book."


def _broken_links(book: Book) -> Iterator[str]:
    sequence, previous_hash = 0, ""
    for stored in journal.read(book.pk):
        if stored.sequence != sequence + 1:
            yield f"entries {sequence + 1} to {stored.sequence - 1} are missing."
        elif stored.hash != journal.chain(previous_hash, book.pk * IDS_PER_BOOK + stored.sequence, stored.payload):
            yield f"entry {stored.sequence} does not match its hash."
        sequence, previous_hash = stored.sequence, stored.hash
    if sequence != book.sequence:
        yield f"the journal ends at entry {sequence}, but the book is at entry {book.sequence}."
    elif previous_hash != book.hash:
        yield "the journal's last hash is not the book's."
