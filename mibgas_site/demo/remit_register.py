"""The REMIT register of the last two trading days. It begins there, to spare the worker the months before."""

from datetime import datetime, time, timedelta

from common import clock, outbox
from products.catalogue import catalogue
from products.venues import DEFAULT_VENUE
from reporting.remit_register import operations, sending, writing
from reporting.remit_register.models import RemitFile, State

DAY = timedelta(days=1)


def seed(start: datetime) -> None:
    """Writes the first day, and leaves the second to the worker."""
    first = catalogue(DEFAULT_VENUE).calendar.add_open_days(start.date(), -2)
    with clock.held_at(clock.at(first + DAY, time(0, 1))):
        writing.enter([first])
        writing.write_due()
        outbox.deliver_channel(sending.CHANNEL)
    with clock.held_at(clock.at(first + DAY, time(9))):
        for file in RemitFile.objects.all():
            operations.record_receipt(None, file, State.ACCEPTED, "Made up for the demo")
