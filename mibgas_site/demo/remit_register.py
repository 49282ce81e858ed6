"""The REMIT register from two trading days ago. It begins there, to spare the worker the months before."""

from datetime import datetime, time

from common import clock, outbox
from products.calendars import EVERY_DAY
from products.catalogue import catalogue
from products.periods import DAY
from products.venues import DEFAULT_VENUE
from reporting.remit_register import operations, sending, writing
from reporting.remit_register.models import RemitFile, State


def seed(start: datetime) -> None:
    """Yesterday's files still wait for their receipts."""
    first = catalogue(DEFAULT_VENUE).calendar.add_open_days(start.date(), -2)
    for day in EVERY_DAY.open_days(first, start.date() - DAY):
        with clock.held_at(min(start, clock.at(day + DAY, time(0, 1)))):
            for file in RemitFile.objects.filter(receipt="").exclude(message__delivered_at=None):
                operations.record_receipt(None, file, State.ACCEPTED, "Made up for the demo")
            writing.enter([day])
            writing.write_due()
            outbox.deliver_channel(sending.CHANNEL)
