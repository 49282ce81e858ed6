"""Freezes a finding as an alert's evidence, and puts that evidence into the reader's language."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.money import from_milli
from reporting.surveillance.facts import Deal, Finding, OrderEvent
from reporting.surveillance.models import Detector, SurveillanceAlert, Thresholds
from trading.models import Order, Trade
from trading.units import from_micros

# Of each table. The figures count everything, and the journal has the rest.
ROWS_KEPT = 200

SUMMARIES: dict[str, StrOrPromise] = {
    Detector.LINKED: _("%(agent)s and %(other)s, which are linked, traded a quantity of %(quantity)s with each other."),
    Detector.ROUND_TRIP: _("A quantity of %(returned)s went between %(agent)s and %(other)s, and came back."),
    Detector.WITHDRAWAL: _(
        "%(agent)s traded a quantity of %(quantity)s, and just afterwards withdrew %(removed)s from the other side."
    ),
    Detector.LAST_PRICE: _("Late trades of %(agent)s moved the last price by %(distance)s €/MWh, to %(last)s."),
    Detector.OTC_PRICE: _("%(agent)s bought from %(other)s at %(price)s €/MWh, %(distance)s away from the market."),
    Detector.ORDER_RATIO: _("%(agent)s sent %(orders)s orders and modifications. Its trades numbered %(trades)s."),
}
FIGURES = {
    "quantity": _("quantity traded"),
    "session_quantity": _("quantity traded by all in the session"),
    "trips": _("round trips"),
    "returned": _("quantity that came back"),
    "removed": _("quantity withdrawn from view"),
    "episodes": _("times that it happened"),
    "last": _("last price"),
    "without": _("last price without these trades"),
    "midpoint": _("middle of the book before the closing period"),
    "price": _("OTC price"),
    "bid": _("best purchase order"),
    "ask": _("best sale order"),
    "latest_trade": _("latest trade in the book"),
    "previous": _("last price of an earlier session"),
    "distance": _("difference (€/MWh)"),
    "orders": _("orders and modifications"),
    "withdrawals": _("withdrawals"),
    "trades": _("trades"),
    "ratio": _("orders for each trade"),
}
TIES = {"recorded": _("recorded link"), "vat": _("same VAT number"), "representative": _("same representative")}
ACTIONS = {"entered": _("Entered"), "modified": _("Modified"), "withdrawn": _("Withdrawn")}


class Table(NamedTuple):
    title: StrOrPromise
    headings: Sequence[StrOrPromise]
    rows: list[list[str]]
    note: str


class Description(NamedTuple):
    summary: str
    figures: list[tuple[StrOrPromise, str]]
    thresholds: list[tuple[StrOrPromise, str]]
    tables: list[Table]


def freeze(finding: Finding, names: Mapping[int, tuple[str, str]]) -> dict[str, Any]:
    """`names` gives each agent's legal name and EIC."""
    return {
        "agents": [names[agent] for agent in finding.agents],
        "figures": {name: str(value) for name, value in finding.figures.items()},
        "ties": [[tie.kind, tie.name] for tie in finding.ties],
        "trades": [_frozen_trade(deal, names) for deal in finding.deals[:ROWS_KEPT]],
        "orders": [_frozen_order(event, names) for event in finding.events[:ROWS_KEPT]],
        "trade_count": len(finding.deals),
        "order_count": len(finding.events),
    }


def summary(alert: SurveillanceAlert) -> str:
    figures = {name: _number(value) for name, value in alert.evidence["figures"].items()}
    agents = dict(zip(("agent", "other"), (name for name, _eic in alert.evidence["agents"]), strict=False))
    return str(SUMMARIES[alert.detector]) % (figures | agents)


def describe(alert: SurveillanceAlert) -> Description:
    frozen = alert.evidence
    # PostgreSQL does not keep the order of a JSON object's keys.
    figures = [
        (label, _number(frozen["figures"][name])) for name, label in FIGURES.items() if name in frozen["figures"]
    ]
    limits = [field for field in Thresholds._meta.fields if field.name in alert.thresholds]
    return Description(
        summary(alert),
        [*((TIES[kind], name) for kind, name in frozen["ties"]), *figures],
        [(field.verbose_name, _number(alert.thresholds[field.name])) for field in limits],
        [table for table in (_trades(frozen), _orders(frozen)) if table.rows],
    )


def _frozen_trade(deal: Deal, names: Mapping[int, tuple[str, str]]) -> dict[str, Any]:
    return {
        "reference": deal.reference,
        "time": from_micros(deal.at).isoformat(),
        "origin": deal.origin,
        "price": str(from_milli(deal.price)),
        "quantity": deal.quantity,
        "buyer": names[deal.buyer][0],
        "seller": names[deal.seller][0],
        "cancelled": deal.cancelled,
    }


def _frozen_order(event: OrderEvent, names: Mapping[int, tuple[str, str]]) -> dict[str, Any]:
    return {
        "id": event.order,
        "time": from_micros(event.at).isoformat(),
        "action": event.action,
        "side": "buy" if event.buy else "sell",
        "price": None if event.price is None else str(from_milli(event.price)),
        "quantity": event.quantity,
        "agent": names[event.owner][0],
    }


def _trades(frozen: dict[str, Any]) -> Table:
    rows = [
        [
            _time(row["time"]),
            _("%(trade)s (cancelled)") % {"trade": row["reference"]} if row["cancelled"] else row["reference"],
            str(Trade.Origin(row["origin"]).label),
            row["buyer"],
            row["seller"],
            _number(row["quantity"]),
            _number(row["price"]),
        ]
        for row in frozen["trades"]
    ]
    headings = [_("Time"), _("Trade"), _("Origin"), _("Buyer"), _("Seller"), _("Quantity"), _("Price")]
    return Table(_("Trades"), headings, rows, _note(len(rows), frozen["trade_count"]))


def _orders(frozen: dict[str, Any]) -> Table:
    rows = [
        [
            _time(row["time"]),
            str(row["id"]),
            str(ACTIONS[row["action"]]),
            row["agent"],
            str(Order.Side(row["side"]).label),
            _number(row["quantity"]),
            "–" if row["price"] is None else _number(row["price"]),
        ]
        for row in frozen["orders"]
    ]
    headings = [_("Time"), _("Order"), _("Event"), _("Agent"), _("Side"), _("Quantity"), _("Price")]
    return Table(_("Orders"), headings, rows, _note(len(rows), frozen["order_count"]))


def _note(shown: int, total: int) -> str:
    return _("These are the first %(shown)s of %(total)s.") % {"shown": shown, "total": total} if total > shown else ""


def _time(moment: str) -> str:
    return datetime.fromisoformat(moment).time().isoformat("milliseconds")


def _number(value: str | int) -> str:
    return number_format(Decimal(value))
