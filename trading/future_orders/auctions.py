"""Which auctions take orders ahead of time."""

from datetime import date, timedelta

from common import clock
from products.catalogue import Listing, catalogue
from products.switching.running import is_running, running_listings
from products.venues import all_venues, get_venue
from trading.standing_instructions import schedule_of
from trading.units import to_micros

DAYS_AHEAD = 7


def is_offered() -> bool:
    segments = (each for venue in all_venues() for each in venue.segments.items())
    return any(segment.future_auctions and is_running(code) for code, segment in segments)


def takes_future_orders(listing: Listing) -> bool:
    return listing.order_book and get_venue(listing.venue).segments[listing.segment].future_auctions


def is_to_come(listing: Listing, day: date) -> bool:
    if not 0 <= (day - clock.today()).days <= DAYS_AHEAD or not catalogue(listing.venue).is_listed(listing, day):
        return False
    first = schedule_of(listing, day)[0]
    return first.kind == "auction" and first.at > to_micros(clock.now())


def coming_auctions() -> dict[date, list[Listing]]:
    days = [clock.today() + timedelta(days=ahead) for ahead in range(DAYS_AHEAD + 1)]
    return {
        day: listings
        for day in days
        if (listings := [each for each in running_listings(day) if takes_future_orders(each) and is_to_come(each, day)])
    }
