"""Reads the settlement, control and index prices that `replay` clears on."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import IO, Any

from django.utils.translation import gettext as _

from common.errors import BadInput
from common.files import Column, read_table, values
from common.money import PRICE_PLACES, to_milli
from products.catalogue import Catalogue, Listing


@dataclass(slots=True)
class GivenPrices:
    settlement: defaultdict[date, dict[Listing, int]] = field(default_factory=lambda: defaultdict(dict))
    indices: dict[tuple[str, date], int] = field(default_factory=dict)


def read(file: IO[bytes], catalogue: Catalogue) -> GivenPrices:
    """Raises `BadInput` with every bad row."""
    table = read_table(file, _columns(catalogue))
    given = GivenPrices()
    first_rows: dict[tuple[date, Listing | str], tuple[int, int]] = {}
    for number, cells in table:
        day, product, price = cells["date"], cells["product"], to_milli(cells["price"])
        first, first_price = first_rows.setdefault((day, product), (number, price))
        if price != first_price:
            table.note(number, _("Row %d gives another price for the same day and position.") % first, "price")
        elif isinstance(product, str):
            given.indices[product, day] = price
        else:
            given.settlement[day][product] = price
    table.problems.raise_if_any()
    return given


def _columns(catalogue: Catalogue) -> list[Column]:
    by_family = {name: family.index for name, family in catalogue.venue.families.items() if family.index}
    indices = {values.plain(name): index for family, index in by_family.items() for name in (family, index)}

    def contract_or_index(cell: Any) -> Listing | str:
        code = values.text(cell)
        try:
            return indices.get(values.plain(code)) or catalogue.final_listing(catalogue.resolve(code))
        except BadInput as problem:
            hint = _("The indices are: %s.") % ", ".join(by_family.values()) if indices else ""
            raise ValueError(f"{problem.detail} {hint}".strip()) from None

    return [
        Column("date", values.day, ("fecha", "día"), required=True),
        Column("product", contract_or_index, ("producto", "contrato"), required=True),
        Column("price", values.with_places(values.price, PRICE_PLACES), ("precio",), required=True),
    ]
