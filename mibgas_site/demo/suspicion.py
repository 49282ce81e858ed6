"""A round trip between the two simulated traders, and the case that its alert leads to."""

from datetime import date, time

from agents.access import Actor, Right
from common import clock
from mibgas_site.demo import cast
from mibgas_site.demo.fair_prices import FairPrices, is_spread
from products.catalogue import Listing
from reporting.cases import investigation
from reporting.surveillance import evidence, examination
from reporting.surveillance.models import Detector, SurveillanceAlert
from trading import order_entry
from trading.order_entry import OrderRequest

OUT, BACK = time(11, 20), time(11, 24)
CASE_OPENED = time(19)
QUANTITY = 400


def plant_round_trip(listed: list[Listing], prices: FairPrices, day: date) -> None:
    """At the fair price, which lies inside the others' quotes, so the two meet only each other."""
    listing = next(each for each in listed if each.family == "PVB" and not is_spread(each))
    price = round(prices.of(listing, day) / float(listing.tick)) * listing.tick
    elm, fir = cast.simulated_agent_ids()
    for moment, seller, buyer in (OUT, elm, fir), (BACK, fir, elm):
        with clock.held_at(clock.at(day, moment)):
            for agent_id, side in (seller, "sell"), (buyer, "buy"):
                request = OrderRequest(f"example-trip-{side}", listing.code, side, QUANTITY, price, confirm=True)
                order_entry.place_batch(Actor(None, agent_id, frozenset({Right.TRADE})), [request])


def open_case(day: date) -> None:
    """The detectors raise the alert as they would any other. A visitor is left to decide the case."""
    with clock.held_at(clock.at(day, CASE_OPENED)):
        examination.examine_due()
        for alert in SurveillanceAlert.objects.filter(detector=Detector.ROUND_TRIP, at=clock.at(day, OUT)):
            case = investigation.open_from_alert(None, alert, "Example: a round trip", evidence.summary(alert))
            note = "Neither position changed, and both legs were far larger than the day's other trades."
            investigation.add_note(None, case, note, in_report=True)
