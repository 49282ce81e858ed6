"""Index prices one to a row, whoever published them."""

from django.utils.translation import gettext_lazy as _

from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, register
from trading.models import IndexPrice
from trading.resources.merging import Merger
from trading.resources.result_layouts import parse_code, parse_price, parse_volume


@register
class IndexResource(ImportKind):
    name, title = "indexes", _("index prices")
    model = IndexPrice
    import_permission = "trading.import_publishedresult"
    columns = [
        Column("day", values.day, ("gas day", "día de gas"), required=True),
        Column("index", parse_code(40), ("índice",), required=True),
        Column("price", parse_price, ("precio",)),
        Column("volume_mwh", parse_volume, ("volume", "volumen")),
        Column("source", values.text_up_to(40), ("fuente",), required=True),
    ]
    key = ("day", "index")
    in_bulk = True

    def begin(self, table: Table) -> None:
        self.indexes = Merger(IndexPrice, self.key)

    def take(self, row: Row) -> Change:
        filled = {name: cell for name, cell in row.values.items() if cell is not None}
        return self.indexes.merge(filled, {"file_name": self.file_name[-255:]})

    def finish(self) -> None:
        self.indexes.write()
