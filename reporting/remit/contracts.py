"""A contract as Table 1 describes it, and the parts of a record that follow from its contract."""

import re

from common import clock
from products.listings import Listing
from products.periods import DAY
from products.profiles import PROFILES, Blocks
from products.venues import get_segment
from reporting.remit import identifiers
from reporting.remit.markup import amount, element, euros, group

GAS_DAY = "gas-day"
LOAD_TYPES = {"base": "BL", "peak": "PL", "off-peak": "OP", GAS_DAY: "GD"}
DURATIONS = {"day": "D", "month": "M", "quarter": "Q", "season": "S", "year": "Y"}


class ReportedContract:
    def __init__(self, listing: Listing, profile: str | None, market_place: str, delivery_point: str) -> None:
        self.listing = listing
        self.id = identifiers.contract_id(listing.venue, listing.code)
        self.info = group("contractInfo", element("contractId", self.id))
        self.market_place = group("organisedMarketPlaceIdentifier", market_place)
        self._index = element("indexName", re.sub(r"[^A-Za-z0-9_ -]", "_", listing.index)) if listing.index else ""
        self.description = self._describe(profile or GAS_DAY, delivery_point)

    def price_and_size(self, price: int | None, quantity: int, volume_mwh: int) -> str:
        """`price` is in thousandths. That of an indexed contract is a spread, so the amount is not yet known."""
        if price is None:
            priced = ""
        elif self._index:
            spread = f"<indexValue>{euros(price)}</indexValue><indexCurrency>EUR</indexCurrency>"
            priced = f"<fixingIndex>{self._index}<indexCurrValue>{spread}</indexCurrValue></fixingIndex>"
        else:
            priced = (
                f"<priceDetails><price>{euros(price)}</price><priceCurrency>EUR</priceCurrency></priceDetails>"
                f"<notionalAmountDetails><notionalAmount>{euros(price * volume_mwh)}</notionalAmount>"
                "<notionalCurrency>EUR</notionalCurrency></notionalAmountDetails>"
            )
        total = amount("totalNotionalContractQuantity", volume_mwh, "MWh")
        return f"{priced}{amount('quantity', quantity, self.listing.unit)}{total}"

    def _describe(self, profile: str, delivery_point: str) -> str:
        listing = self.listing
        last_trading = clock.at(listing.last_trading_day, listing.rules.closes).isoformat()
        return group(
            "contract",
            element("contractId", self.id),
            element("contractName", listing.code),
            element("contractType", _contract_type(listing)),
            element("energyCommodity", "EL" if listing.commodity == "power" else "NG"),
            self._index,
            element("settlementMethod", "C" if listing.settlement == "financial" else "P"),
            self.market_place,
            element("lastTradingDateTime", last_trading) if listing.is_ever_listed else "",
            element("deliveryPointOrZone", delivery_point),
            element("deliveryStartDate", listing.first_delivery),
            # The last gas day ends on the morning after.
            element("deliveryEndDate", listing.last_delivery + DAY if profile == GAS_DAY else listing.last_delivery),
            element("duration", DURATIONS.get(listing.tenor, "O")),
            element("loadType", LOAD_TYPES.get(profile, "BH")),
            *_delivery_profiles(profile),
        )


def _contract_type(listing: Listing) -> str:
    if get_segment(listing.segment).settled_by_ccp or listing.marked_to_market:
        return "FU"
    return "SW" if listing.settlement == "financial" else "FW"


def _delivery_profiles(name: str) -> list[str]:
    weekdays, weekend = PROFILES[name]
    if weekdays == weekend:
        return [group("deliveryProfile", _hours(weekdays))]
    parts = {"MOtoFR": weekdays, "SAtoSU": weekend}
    return [
        group("deliveryProfile", element("daysOfTheWeek", days), _hours(blocks))
        for days, blocks in parts.items()
        if blocks
    ]


def _hours(blocks: Blocks) -> str:
    return "".join(
        element("loadDeliveryStartTime", f"{start:02}:00:00")
        + element("loadDeliveryEndTime", f"{end - 24 if end > 24 else end:02}:00:00")
        for start, end in blocks
    )
