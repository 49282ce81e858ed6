"""What the close does to OTC registration. Each step bears the time of the close, however late it is taken."""

from datetime import date, datetime

from common import audit, clock
from common.locking import back_office_transaction
from common.revision import current_revision
from trading.book_directory import product_of
from trading.models import OtcRegistration, Session
from trading.models.books import NO_JOURNAL
from trading.otc import notices
from trading.otc.service_hours import venue_close


def close_due() -> None:
    """Lapse what is still pending, and close the sessions of contracts that have no book."""
    pending = OtcRegistration.objects.filter(status=OtcRegistration.Status.PENDING)
    bookless = Session.objects.filter(first_sequence=NO_JOURNAL, closed_at=None)
    for contract_id, day in sorted({*pending.values_list("contract", "day"), *bookless.values_list("contract", "day")}):
        if closed_at := _closed_at(contract_id, day):
            with back_office_transaction():
                bookless.filter(contract_id=contract_id, day=day).update(closed_at=closed_at, prices_due=True)
                for registration in pending.in_full().filter(contract_id=contract_id, day=day).order_by("pk"):
                    _lapse(registration, closed_at)


def _closed_at(contract_id: int, day: date) -> datetime | None:
    listing = product_of(current_revision(), contract_id).listing
    if listing.order_book:
        return Session.objects.filter(contract_id=contract_id, day=day).values_list("closed_at", flat=True).first()
    close = venue_close(listing, day)
    return close if close <= clock.now() else None


def _lapse(registration: OtcRegistration, closed_at: datetime) -> None:
    registration.status, registration.ended_at = OtcRegistration.Status.LAPSED, closed_at
    registration.save(update_fields=["status", "ended_at"])
    audit.record(None, "otc.lapsed", registration)
    notices.tell_parties(registration, notices.LAPSED)
