import csv
from datetime import date
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from common import clock
from common.commands import Command as BaseCommand
from common.commands import date_argument
from common.errors import BadInput
from products.calendars import EVERY_DAY
from products.catalogue import catalogue
from products.venues import DEFAULT_VENUE

TERMS = [
    "code",
    "family",
    "tenor",
    "first_delivery",
    "last_delivery",
    "first_trading_day",
    "last_trading_day",
    "volume_mwh",
    "tick",
]


class Command(BaseCommand):
    help = "Print, as CSV, each contract that is listed on a day, or on any day of a range."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--venue", default=DEFAULT_VENUE, type=str.lower)
        parser.add_argument("--date", type=date_argument, help="the day; today on the market clock by default")
        parser.add_argument("--to", type=date_argument, help="the last day of the range")

    def handle(self, *args: Any, **options: Any) -> None:
        products = catalogue(options["venue"])
        first: date = options["date"] or clock.today()
        last: date = options["to"] or first
        if last < first:
            raise BadInput(_("--to (%(last)s) is before --date (%(first)s).") % {"first": first, "last": last})
        listings = dict.fromkeys(each for day in EVERY_DAY.open_days(first, last) for each in products.offered_on(day))
        if not listings:
            self.stderr.write(_("No contract is listed, because there is no trading day in that time."))
        writer = csv.writer(self.stdout, lineterminator="\n")
        writer.writerow([*TERMS, "order_book"])
        for listing in listings:
            writer.writerow([*(getattr(listing, term) for term in TERMS), "yes" if listing.order_book else "no"])
