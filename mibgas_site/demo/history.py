"""Past sessions and invoices, made by running the market itself on a held clock."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from common import clock
from common.months import last_day, month_before
from invoicing.monthly_run import issue_month
from mibgas_site.demo import brokerage, further_segments, suspicion
from mibgas_site.demo.fair_prices import is_spread
from mibgas_site.demo.traders import Traders
from mibgas_site.timetable import first_of_next_month
from products.calendars import EVERY_DAY
from products.catalogue import catalogue
from products.contracts import stored_many
from products.switching.running import running_listings
from products.venues import DEFAULT_VENUE
from trading import daily_prices, sessions
from trading.models import Book
from trading.otc import closing

DAY = timedelta(days=1)
INVOICED_MONTHS = 3
SESSIONS_OF_ALL = 2
AUCTION_ROUND = time(9)
CONTINUOUS_ROUNDS = (time(9, 45), time(17, 10))
INVOICING_TIME = time(7)
SHARE_OF_SPREADS_QUOTED = 0.1
OTC_WEEKDAY = 2


def first_day(start: datetime) -> date:
    day = start.date().replace(day=1)
    for _month in range(INVOICED_MONTHS):
        day = month_before(day)
    return day


def make_history(start: datetime, traders: Traders, on_last_day: Traders | None, report: Callable[[str], None]) -> None:
    """Everything up to `start`. The last day has traders of its own, or none."""
    calendar, today = catalogue(DEFAULT_VENUE).calendar, start.date()
    month = first_day(start)
    # The other segments join for the last few sessions only, which keeps the start quick.
    all_from = max(calendar.add_open_days(today, -SESSIONS_OF_ALL), calendar.next_open(month - DAY))
    _store_contracts(calendar.open_days(month, today))
    # The first session, because the detectors then have no backlog to go through.
    suspect_day = calendar.next_open(month - DAY)
    while month <= today:
        report(f"Running the sessions of {month:%B %Y}.")
        for day in EVERY_DAY.open_days(month, min(last_day(month), today)):
            if day == min(all_from, today):
                further_segments.switch_on(day)
            if day == suspect_day < today:
                _run_day(traders, day, start, with_round_trip=True)
                suspicion.open_case(day)
            elif present := traders if day < today else on_last_day:
                _run_day(present, day, start)
        if last_day(month) < today:
            with clock.held_at(min(clock.at(calendar.next_open(last_day(month)), INVOICING_TIME), start)):
                issue_month(month)
        month = first_of_next_month(month)
    _catch_up(start)


def _store_contracts(days: list[date]) -> None:
    """All at once, because each new book expires every cache of reference data."""
    traded = (listing for day in days for listing in running_listings(day) if listing.order_book)
    contracts = stored_many(list(dict.fromkeys(traded)))
    books = [Book(contract=contract) for contract in contracts.values()]
    Book.objects.bulk_create(books, ignore_conflicts=True)


def _run_day(traders: Traders, day: date, until: datetime, *, with_round_trip: bool = False) -> None:
    listed = [listing for listing in running_listings(day) if listing.order_book]
    if not listed:
        return
    with clock.held_at(clock.at(day)):
        sessions.list_contracts(day)
    chance = traders.chance
    active = [listing for listing in listed if not is_spread(listing) or chance.random() < SHARE_OF_SPREADS_QUOTED]
    for moment in AUCTION_ROUND, *CONTINUOUS_ROUNDS:
        if clock.at(day, moment) > until:
            return
        with clock.held_at(clock.at(day, moment)):
            for listing in active:
                if moment != CONTINUOUS_ROUNDS[-1]:
                    traders.quote(listing, day)
                if chance.random() < 0.6:
                    traders.deal(listing, day, in_auction=moment < listing.rules.continuous_opens)
            traders.send()
            if moment == CONTINUOUS_ROUNDS[0] and day.weekday() == OTC_WEEKDAY and day < until.date():
                brokerage.register_a_trade(traders, day)
        if with_round_trip and moment == CONTINUOUS_ROUNDS[0]:
            suspicion.plant_round_trip(listed, traders.prices, day)
    _catch_up(min(clock.at(day, max(listing.rules.closes for listing in listed)), until))


def _catch_up(moment: datetime) -> None:
    with clock.held_at(moment):
        sessions.run_due_steps()
        closing.close_due()
        daily_prices.publish_due()
