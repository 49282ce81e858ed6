"""Positions in Dutch power since the last week that has been reported, with a limit and a request to reduce."""

from datetime import datetime, time, timedelta
from decimal import Decimal

from clearing.position_reports import daily, holders, limits, reductions
from clearing.position_reports.models import Category
from clearing.position_reports.segments import calendar_of, corrections_end
from common import clock
from common.locking import back_office_transaction
from mibgas_site.demo import cast
from products.catalogue import catalogue
from products.instruments.models import ThresholdSet
from reporting.holdings import weekly
from trading.outside_book import book_trade

VENUE = SEGMENT = "cimd"
FAMILY = "Dutch Baseload"
LIMIT_MW = 50
# The first buyer ends over the limit, and the second near it.
DEALS = [(0, 3, 30), (0, 4, 25), (1, 5, 35), (1, 4, 7), (2, 3, 5)]


@back_office_transaction()
def seed(start: datetime) -> None:
    calendar, saturday = calendar_of(SEGMENT), start.date() - timedelta(days=(start.weekday() + 2) % 7)
    while corrections_end(SEGMENT, day := calendar.previous_open(saturday)) > start:
        saturday -= timedelta(weeks=1)
    listing = catalogue(VENUE).resolve(f"{FAMILY} {start + timedelta(days=62):%y%m}")
    with clock.held_at(clock.at(day, time(9))):
        agents = cast.admit_agents(day, [SEGMENT])
        for agent, category in zip(agents, [Category.COMMERCIAL] * 4 + [Category.INVESTMENT_FIRM] * 2, strict=True):
            holders.declare(None, agent.pk, category)
        figures = {"liquid": True, "pre_trade_lis": 1000, "position_limit": LIMIT_MW * listing.volume_mwh}
        ThresholdSet.objects.create(
            venue=VENUE, family=FAMILY, effective_from=day, reason="Made up for the demo", **figures
        )
    with clock.held_at(moment := clock.at(day, time(11))):
        for buyer, seller, quantity in DEALS:
            parties = {"buyer_id": agents[buyer].pk, "seller_id": agents[seller].pk}
            book_trade(listing, price=Decimal("84.50"), quantity=quantity, time=moment, **parties)
    for each in calendar.open_days(day, start.date()):
        with clock.held_at(min(start, clock.at(each, time(18, 30)))):
            daily.report_due()
            weekly.publish_due()
    with clock.held_at(start):
        limits.watch()
        deadline = corrections_end(SEGMENT, start.date())
        reductions.request_reduction(None, agents[0], listing.code, LIMIT_MW, deadline, "It is over the limit.")
