"""MIBGAS's yearly results, as it publishes them: trading results and indexes."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import IO, Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from common.files import Row, Table
from common.imports import Change, ImportKind, RowFault, register
from common.revision import expire
from products.catalogue import Listing, catalogue
from products.contracts import stored_many
from products.models import Contract
from trading.models import IndexPrice, PublishedResult
from trading.resources.merging import Merger
from trading.resources.result_layouts import INDEX_PRICES, TRADING
from trading.resources.result_tables import result_tables

VENUE, SOURCE = "mibgas", "MIBGAS"
# Spot products that can have the same delivery days as a future.
SPOT_NAMES = re.compile(r"GWD|GWE|MD_|WD_|.*_WD$")


@register
class ResultResource(ImportKind):
    name, title = "results", _("results")
    model = PublishedResult
    import_permission = "trading.import_publishedresult"
    columns = TRADING
    key = ("day", "product", "first_delivery")
    in_bulk = True

    def tables(self, file: IO[bytes]) -> Iterator[Table]:
        self.catalogue = catalogue(VENUE)
        self.family_of = cache(self._family_of)
        self.contract_ids = dict(Contract.objects.filter(venue=VENUE).values_list("code", "pk"))
        self.results = Merger(PublishedResult, self.key)
        self.indexes = Merger(IndexPrice, ("day", "index"))
        self.sheet_of: dict[tuple[Any, ...], str] = {}
        self.counts = {"listed": 0, "unlisted": 0, "indexes": 0}
        return result_tables(file, self.result.notes)

    def begin(self, table: Table) -> None:
        self.is_trading = table.columns is TRADING
        self.present = [column.name for _place, column in table.found]
        self.sheet = table.sheet.name
        self.rows_of_day: Counter[date] = Counter()
        self.origin = {"source": SOURCE, "file_name": self.file_name[-255:], "sheet": self.sheet[:60]}

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return super().key_of(row) if self.is_trading else (row.values["gas_day"], row.values["area"])

    def take(self, row: Row) -> Change:
        cells = {name: row.values[name] for name in self.present}
        if not self.sheet:
            # The CSV is an extract: it never blanks what the workbook gave.
            cells = {name: cell for name, cell in cells.items() if cell is not None}
        if not self.is_trading:
            return self._take_indexes(cells)
        if (first := self.sheet_of.setdefault(self.key_of(row), self.sheet)) != self.sheet:
            raise RowFault("product", _("It repeats a row of sheet %s.") % first)
        return self._take_result(cells)

    def finish(self) -> None:
        self._store_new_contracts()
        self.results.write()
        self.indexes.write()
        # Cached public pages show these rows. A trigger for each would slow the import.
        expire()
        contents = _(
            "The file has %(listed)d results of listed contracts, %(unlisted)d of other products or days "
            "(kept as reference prices), and %(indexes)d index prices."
        )
        self.result.notes.insert(0, contents % self.counts)

    def get_queryset(self) -> QuerySet[PublishedResult]:
        return PublishedResult.objects.order_by("day", "product", "first_delivery")

    def _store_new_contracts(self) -> None:
        waiting = [record for record in self.results.changed.values() if isinstance(record["contract_id"], Listing)]
        contracts = stored_many(record["contract_id"] for record in waiting)
        for record in waiting:
            record["contract_id"] = contracts[record["contract_id"].code].pk

    def _take_result(self, cells: dict[str, Any]) -> Change:
        if cells["last_delivery"] < cells["first_delivery"]:
            raise RowFault("last_delivery", _("It is before the first delivery day."))
        if "last_method" in cells:
            cells["last_method"] = cells["last_method"] or ""
        listing = self._listing(cells)
        # A listing stands in for a contract that is not stored yet, until `finish` stores them all at once.
        cells["contract_id"] = self.contract_ids.get(listing.code, listing) if listing else None
        self.counts["listed" if listing else "unlisted"] += 1
        self.rows_of_day[cells["day"]] += 1
        position = {"position": self.rows_of_day[cells["day"]]} if self.sheet else {}
        return self.results.merge(cells, self.origin, defaults=position)

    def _listing(self, cells: dict[str, Any]) -> Listing | None:
        """Names are relative (GMES_M+2), so the contract is found by its family and delivery days."""
        if family := self.family_of(cells["product"], cells["place"]):
            listing = self.catalogue.find(family, cells["first_delivery"], cells["last_delivery"], cells["day"])
            if listing and self.catalogue.is_listed(listing, cells["day"]):
                return listing
        return None

    def _family_of(self, product: str, place: str) -> str | None:
        """The family that the name mentions (PVB-TTF_M+1), else the one named for the place."""
        if SPOT_NAMES.match(product):
            return None
        there = [name for name, family in self.catalogue.venue.families.items() if family.place == place]
        return next((name for name in there if name != place and name in product), place if place in there else None)

    def _take_indexes(self, cells: dict[str, Any]) -> Change:
        changes = set()
        for name in (column.name for column in INDEX_PRICES if column.name in cells):
            figures = {"price": cells[name]}
            if f"{name} volume" in cells:
                figures["volume_mwh"] = cells[f"{name} volume"]
            if all(figure is None for figure in figures.values()):
                continue
            if "{area}" in name and not cells.get("area"):
                raise RowFault("area", _("It is empty."))
            record = {"index": name.format(area=cells.get("area")), "day": cells["gas_day"], **figures}
            changes.add(self.indexes.merge(record, self.origin))
            self.counts["indexes"] += 1
        changes.discard(Change.UNCHANGED)
        return Change.UPDATED if len(changes) > 1 else next(iter(changes), Change.UNCHANGED)
