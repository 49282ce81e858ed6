"""Reads an order file. What cannot be understood is bad input; what the rules refuse is left to the rules."""

from collections.abc import Iterator
from datetime import datetime
from typing import IO, Any

from django.utils.translation import gettext as _

from common.files import Column, Row, Table, read_table, values
from trading.order_requests import Modification, OrderRequest
from trading.replay.market import Instruction

ACTIONS = {"new": ("nueva", "nuevo", "alta"), "modify": ("modificar",), "cancel": ("cancelar", "anular")}
SIDES = {"buy": ("compra",), "sell": ("venta",)}
TYPES = {"limit": ("simple",), "market": ("mercado",), "fak": (), "fok": (), "iceberg": (), "aon": (), "minvol": ()}
_named_validity = values.choice({"session": ("sesión",), "auction": ("subasta",), "carry": ()})


def _validity(cell: Any) -> str:
    return _named_validity(cell) if isinstance(cell, str) and not cell[0].isdigit() else values.day(cell).isoformat()


COLUMNS = [
    Column("time", values.market_time, ("hora", "fecha", "fecha y hora"), required=True),
    Column("agent", values.code, ("agente",), required=True),
    Column("action", values.choice(ACTIONS), ("acción",), required=True),
    Column("ref", values.text, ("referencia",), required=True),
    Column("product", values.text, ("producto", "contrato")),
    Column("side", values.choice(SIDES), ("sentido", "lado")),
    Column("type", values.choice(TYPES), ("tipo",)),
    Column("quantity", values.integer, ("cantidad",)),
    Column("price", values.price, ("precio",)),
    Column("peak", values.integer, ("pico", "cantidad visible")),
    Column("step", values.price, ("paso", "incremento")),
    Column("min_quantity", values.integer, ("cantidad mínima",)),
    Column("validity", _validity, ("validez",)),
    Column("target", values.text, ("objetivo",)),
]


def instructions(file: IO[bytes]) -> Iterator[Instruction]:
    """Raises `BadInput`, with every bad row, once the whole file has been read."""
    table = read_table(file, COLUMNS)
    first_rows: dict[str, int] = {}
    latest: datetime | None = None
    for row in table:
        number, cells = row
        if latest and cells["time"] < latest:
            table.note(number, _("It is earlier than the row before. Rows must be in time order."), "time")
        latest = cells["time"]
        if cells["action"] == "new":
            _check_new(table, row, first_rows)
        elif cells["action"] == "modify" and all(cells[name] is None for name in ("quantity", "price", "peak", "step")):
            table.note(number, _("A modification needs a new quantity or price."), "quantity")
        if not table.problems.count:
            yield Instruction(
                number, cells["time"], cells["agent"], cells["ref"], _request(cells), cells["target"] or ""
            )
    table.problems.raise_if_any()


def _check_new(table: Table, row: Row, first_rows: dict[str, int]) -> None:
    for name in ("product", "side", "quantity"):
        if row.values[name] is None:
            table.note(row.number, _("A new order needs this."), name)
    if (first := first_rows.setdefault(row.values["ref"], row.number)) != row.number:
        table.note(row.number, _("Row %d has a new order with the same reference.") % first, "ref")


def _request(cells: dict[str, Any]) -> OrderRequest | Modification | None:
    if cells["action"] == "cancel":
        return None
    if cells["action"] == "modify":
        return Modification(cells["quantity"], cells["price"], cells["peak"], cells["step"])
    return OrderRequest(
        *(cells["ref"], cells["product"], cells["side"], cells["quantity"], cells["price"]),
        *(cells["type"] or "limit", cells["validity"] or "session", cells["peak"], cells["step"]),
        min_quantity=cells["min_quantity"],
    )
