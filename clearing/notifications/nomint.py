"""The Edig@s 6.1 nomination document (NOMINT), as a clearing party sends it for a virtual trading point."""

from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, timedelta

from lxml import etree

from clearing.notifications.gas_days import bounds_in_utc
from clearing.notifications.models import BalancingArea

NAMESPACE = "urn:easee-gas.eu:edigas:BrpNominationAndMatching:NominationDocument:6:1"
LAST_VERSION = 999
EXCHANGE_NOMINATION = "03G"
CLEARING_RESPONSIBLE, AREA_COORDINATOR = "ZUM", "ZUK"
EIC, ASSIGNED_BY_MANAGER = "305", "ZSO"
# Seen from the operator's account: gas comes in from a net seller and goes out to a net buyer.
INPUT, OUTPUT = "Z02", "Z03"
HOUR = timedelta(hours=1)


def identification(place: str, gas_day: date) -> str:
    return f"NOMINT{gas_day:%Y%m%d}-{place}"


def write(
    area: BalancingArea, issuer_eic: str, gas_day: date, version: int, made_at: datetime, net_mwh: Mapping[str, int]
) -> bytes:
    """`net_mwh` is what each agent bought less what it sold, by its EIC."""
    start, end = bounds_in_utc(gas_day)
    root = etree.Element(f"{{{NAMESPACE}}}Nomination_Document", nsmap={None: NAMESPACE}, schemaVersion="1")  # type: ignore[dict-item]
    _add(root, "identification", identification(area.place, gas_day))
    _add(root, "version", str(version))
    _add(root, "documentCode", EXCHANGE_NOMINATION)
    _add(root, "creationDateTime", f"{made_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}")
    _add(root, "validityPeriod", _interval(start, end))
    _add(root, "issuer_MarketParticipant.identification", issuer_eic, EIC)
    _add(root, "issuer_MarketParticipant.marketRole.roleCode", CLEARING_RESPONSIBLE)
    _add(root, "recipient_MarketParticipant.identification", area.manager_eic, EIC)
    _add(root, "recipient_MarketParticipant.marketRole.roleCode", AREA_COORDINATOR)
    own = _add(root, "Internal_Account")
    _add(own, "internalAccount", area.account or issuer_eic, ASSIGNED_BY_MANAGER if area.account else EIC)
    point = _add(own, "ConnectionPoint")
    _add(point, "identification", area.point_eic, EIC)
    _add(point, "measureUnit.unitOfMeasureCode", area.unit)
    for eic, net in sorted(net_mwh.items()):
        account = _add(point, "External_Account")
        _add(account, "externalAccount", eic, EIC)
        for interval, amount in _periods(area.unit, start, end, abs(net) * 1000):
            period = _add(account, "Period")
            _add(period, "timeInterval", interval)
            _add(period, "direction.gasDirectionCode", OUTPUT if net > 0 else INPUT)
            _add(period, "quantity.amount", str(amount))
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _periods(unit: str, start: datetime, end: datetime, energy_kwh: int) -> Iterator[tuple[str, int]]:
    if unit == BalancingArea.Unit.DAILY:
        yield _interval(start, end), energy_kwh
        return
    # The first hours take one kWh more each, so that whole numbers add up to the day's energy.
    rate, fuller_hours = divmod(energy_kwh, (end - start) // HOUR)
    step = start + fuller_hours * HOUR
    if fuller_hours:
        yield _interval(start, step), rate + 1
    yield _interval(step, end), rate


def _interval(start: datetime, end: datetime) -> str:
    return f"{start:%Y-%m-%dT%H:%MZ}/{end:%Y-%m-%dT%H:%MZ}"


def _add(parent: etree._Element, name: str, text: str | None = None, scheme: str = "") -> etree._Element:
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{name}", {"codingScheme": scheme} if scheme else {})
    element.text = text
    return element
