"""The content of an order report and of a trade report, in the schema's order. The file gives each its number."""

from datetime import date

from common import clock
from reporting.remit import identifiers
from reporting.remit.contracts import ReportedContract
from reporting.remit.events import OrderEvent, TradeEvent, TradeSide
from reporting.remit.markup import amount, element, euros, extra, group
from reporting.remit.reference import Reference
from trading.models import Trade

CONDITIONS = {"fak": "FAK", "fok": "FOK", "iceberg": "HVO", "aon": "AON", "minvol": "MEV"}
# Our session is the whole trading day, and its auction one part of it.
DURATIONS = {"session": "DAY", "auction": "SES", "carry": "GTC"}
OFF_MARKET = "<organisedMarketPlaceIdentifier><bil>XBIL</bil></organisedMarketPlaceIdentifier>"


def order_record(event: OrderEvent, contract: ReportedContract, reference: Reference) -> str:
    order, entrant, listing = event.order, event.entrant, contract.listing
    participant, capacity = reference.party(order.owner, entrant.representative)
    at_market = order.type == "market"
    condition = element("orderCondition", CONDITIONS[order.type]) if order.type in CONDITIONS else ""
    minimum = amount("minimumExecuteVolume", entrant.min_quantity, listing.unit) if entrant.min_quantity else ""
    hidden = amount("undisclosedVolume", event.hidden, listing.unit) if event.hidden else ""
    size = contract.price_and_size(
        None if at_market else order.price, event.quantity, event.quantity * listing.volume_mwh
    )
    facts = extra(
        Algorithm=entrant.algorithm,
        PriceStep=euros(order.step) if order.step else "",
        EndedBy=order.status if event.status == "WIT" and order.status != "cancelled" else "",
    )
    return (
        f"{participant}{_trader(event.user, order.owner)}{capacity}"
        f"<buySellIndicator>{'B' if order.buy else 'S'}</buySellIndicator>"
        f"<orderId><uniqueOrderIdentifier>{order.id}</uniqueOrderIdentifier></orderId>"
        f"<orderType>{'MAR' if at_market else 'LIM'}</orderType>{condition}"
        f"<orderStatus>{event.status}</orderStatus>{minimum}{hidden}"
        f"<orderDuration>{_duration(order.validity, contract)}</orderDuration>{contract.info}{contract.market_place}"
        f"<transactionTime>{event.time}</transactionTime>{size}<actionType>{event.action}</actionType>{facts}"
    )


def trade_record(event: TradeEvent, side: TradeSide, contract: ReportedContract, reference: Reference) -> str:
    buys, is_otc, entrant = side is event.buy, event.origin == Trade.Origin.OTC, side.entrant
    participant, capacity = reference.party(side.agent, entrant.representative)
    parts = [participant]
    if side.order:
        parts.append(_trader(entrant.user, side.agent))
    # An agent may read its records, so they name the other party only where it knows the name already.
    if is_otc or contract.listing.bilateral:
        parts.append(group("otherMarketParticipant", reference.agent((event.sell if buys else event.buy).agent)))
    parts += capacity, f"<buySellIndicator>{'B' if buys else 'S'}</buySellIndicator>"
    if event.aggressor:
        parts.append(f"<aggressor>{'A' if side.order == event.aggressor else 'I'}</aggressor>")
    parts += contract.info, OFF_MARKET if is_otc else contract.market_place, element("transactionTime", event.time)
    if event.executed:
        parts.append(element("executionTime", event.executed))
    shared_id = element("uniqueTransactionIdentifier", identifiers.trade_id(event.reference))
    parts.append(group("uniqueTransactionIdentifier", shared_id))
    if event.replaces:
        parts.append(element("linkedTransactionId", identifiers.trade_id(event.replaces)))
    if side.order:
        parts.append(f"<linkedOrderId>{side.order}</linkedOrderId>")
    if event.brokered:
        parts.append("<voiceBrokered>true</voiceBrokered>")
    parts += (
        contract.price_and_size(event.price, event.quantity, event.quantity * contract.listing.volume_mwh),
        f"<actionType>{event.action}</actionType>",
        extra(Origin=event.origin, Imported="true" if event.imported else "", Algorithm=entrant.algorithm),
    )
    return "".join(parts)


def _trader(user_id: int | None, agent_id: int) -> str:
    """A number, not a name: the operator can say who it is if asked."""
    code = f"U{user_id}" if user_id else f"A{agent_id}"
    return f"<traderID><traderIdForOrganisedMarket>{code}</traderIdForOrganisedMarket></traderID>"


def _duration(validity: str, contract: ReportedContract) -> str:
    if validity in DURATIONS:
        return f"<duration>{DURATIONS[validity]}</duration>"
    ends = clock.at(date.fromisoformat(validity), contract.listing.rules.closes)
    return f"<duration>GTD</duration><expirationDateTime>{ends.isoformat()}</expirationDateTime>"
