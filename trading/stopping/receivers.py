from collections.abc import Iterator

from django.utils.translation import gettext as _

from products.switching.objections import objection
from trading.live_book import locked_books
from trading.models import Book, OtcRegistration


@objection
def _resting_orders(segment: str) -> Iterator[str]:
    # The books stay locked until the switch is committed, so no order slips in between.
    active = Book.objects.filter(contract__segment=segment, next_step_at__isnull=False)
    with locked_books(active.values_list("pk", flat=True)) as books:
        resting = sum(len(book.session.book.orders) for book in books.values() if book.state.session)
    if resting:
        yield _("Orders resting in its books: %d.") % resting


@objection
def _pending_registrations(segment: str) -> Iterator[str]:
    if pending := OtcRegistration.objects.filter(contract__segment=segment, status="pending").count():
        yield _("OTC registrations that await confirmation: %d.") % pending
