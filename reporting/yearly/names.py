"""MIBGAS names a product by how far its delivery lies from the trading day: GMES_M+2 is the month after next."""

from datetime import date

from products.listings import Listing
from products.models import Contract

SUMMER_BEGINS = 4
_SPREADS = {"TTF": "PVB-TTF", "LPI": "PVB-LPI"}
_PVB_STEMS = {"day": "GDAES", "month": "GMES", "quarter": "GQES", "season": "GSES", "year": "GYES"}
_IRREGULAR = {
    ("PVB", "WD"): "GWDES",
    ("PVB", "BoM"): "GBoMES",
    ("PVB", "M+1"): "GMAES",
    ("AVB", "WD"): "WD_AVB",
    ("AVB", "D+1"): "DA_AVB",
}


def relative_name(contract: Contract | Listing, day: date) -> str:
    """A tenor for which MIBGAS has no name keeps its code."""
    distance = _distance(contract.tenor, contract.first_delivery, day)
    if distance is None:
        return contract.code
    market = _SPREADS.get(contract.family, contract.place)
    if irregular := _IRREGULAR.get((market, distance)):
        return irregular
    return f"{_PVB_STEMS[contract.tenor] if market == 'PVB' else market}_{distance}"


def _distance(tenor: str, first: date, day: date) -> str | None:
    years = first.year - day.year
    return {
        "day": "WD" if first == day else f"D+{(first - day).days}",
        "bom": "BoM",
        "month": f"M+{12 * years + first.month - day.month}",
        "quarter": f"Q+{4 * years + (first.month - 1) // 3 - (day.month - 1) // 3}",
        "season": "S" if first.month == SUMMER_BEGINS else "W",
        "year": f"Y+{years}",
    }.get(tenor)
