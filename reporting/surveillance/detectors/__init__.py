"""Each detector is a pure function of a session's facts and the thresholds. A threshold that is just met counts."""

from collections.abc import Callable, Iterator

from reporting.surveillance.detectors import last_price, linked, order_ratio, otc_price, round_trip, withdrawal
from reporting.surveillance.facts import Finding, SessionFacts
from reporting.surveillance.models import Detector, Thresholds

DETECTORS: dict[Detector, Callable[[SessionFacts, Thresholds], Iterator[Finding]]] = {
    Detector.LINKED: linked.find,
    Detector.ROUND_TRIP: round_trip.find,
    Detector.WITHDRAWAL: withdrawal.find,
    Detector.LAST_PRICE: last_price.find,
    Detector.OTC_PRICE: otc_price.find,
    Detector.ORDER_RATIO: order_ratio.find,
}
