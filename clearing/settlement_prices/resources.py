from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from clearing.end_of_day.naming import listing_on
from clearing.settlement_prices.entering import enter
from clearing.settlement_prices.models import EnteredPrice, PriceSource, SettlementPrice
from common.errors import Refused
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register
from common.revision import current_revision
from products.catalogue import Listing
from trading.book_directory import product_named


@register
class SettlementPriceResource(ImportKind):
    name, title = "settlement_prices", _("settlement prices")
    model = SettlementPrice
    import_permission = "clearing.set_settlementprice"
    columns = [
        Column("date", values.day, ("day", "fecha", "día"), required=True),
        Column("product", values.text, ("producto", "contrato"), required=True),
        Column("price", values.with_places(values.price, 3, below=100_000), ("precio",), required=True),
    ]
    key = ("date", "product")

    def begin(self, table: Table) -> None:
        self.revision = current_revision()

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return row.values["date"], self._listing(row).position

    def take(self, row: Row) -> Change:
        return enter(self._listing(row), row.values["date"], row.values["price"], PriceSource.IMPORTED)

    def get_queryset(self) -> QuerySet[SettlementPrice]:
        return SettlementPrice.objects.select_related("contract").order_by("day", "pk")

    def export_rows(self, queryset: QuerySet[Any] | None = None) -> Any:
        """The whole export ends with the prices that are entered and not yet final."""
        yield from super().export_rows(queryset)
        if queryset is None:
            waiting = EnteredPrice.objects.select_related("contract").order_by("day", "pk")
            _header, *entered = super().export_rows(waiting)
            yield from entered

    def dehydrate_date(self, price: SettlementPrice) -> Any:
        return price.day

    def dehydrate_product(self, price: SettlementPrice) -> str:
        return listing_on(price.contract, price.day).code

    def _listing(self, row: Row) -> Listing:
        try:
            return product_named(self.revision, row.values["product"]).listing
        except Refused as refusal:
            raise RowFault("product", refusal.detail) from None
