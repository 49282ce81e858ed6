"""The CCP's limits, one row for each contract and trading day."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from common import clock
from common.errors import Refused
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register
from common.revision import current_revision
from trading import ccp_limit_changes
from trading.book_directory import Product, product_named
from trading.ccp_limit_changes import GivenLimit
from trading.ccp_limits import ANY_QUANTITY
from trading.models import CcpLimit
from trading.resources.result_layouts import parse_price


@register
class CcpLimitResource(ImportKind):
    name, title = "ccp_limits", _("CCP limits")
    model = CcpLimit
    import_permission = "trading.import_ccplimit"
    columns = [
        Column("day", values.day, ("trading day", "date", "día", "fecha"), required=True),
        Column("product", values.text, ("contract", "producto", "contrato"), required=True),
        Column("min_price", parse_price, ("lowest price", "minimum price", "precio mínimo"), required=True),
        Column("max_price", parse_price, ("highest price", "maximum price", "precio máximo"), required=True),
        Column("max_quantity", values.integer, ("maximum quantity", "cantidad máxima")),
    ]
    key = ("day", "product")
    in_bulk = True

    def begin(self, table: Table) -> None:
        self.revision, self.today = current_revision(), clock.today()
        self.changed: list[GivenLimit] = []

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return row.values["day"], self._product(row).listing

    def take(self, row: Row) -> Change:
        cells, product = row.values, self._product(row)
        given = GivenLimit(
            product.listing, cells["day"], cells["min_price"], cells["max_price"], cells.get("max_quantity")
        )
        known = CcpLimit.objects.filter(
            day=given.day, contract__venue=given.listing.venue, contract__code=given.listing.code
        )
        stored = known.values_list("min_price", "max_price", "max_quantity").first()
        if stored == (given.min_price, given.max_price, given.max_quantity):
            return Change.UNCHANGED
        self._check(given, product)
        self.changed.append(given)
        return Change.UPDATED if stored else Change.NEW

    def finish(self) -> None:
        if self.changed:
            ccp_limit_changes.store(self.user, self.changed)

    def get_queryset(self) -> QuerySet[CcpLimit]:
        return CcpLimit.objects.select_related("contract").order_by("day", "contract__code")

    def dehydrate_product(self, limit: CcpLimit) -> str:
        return limit.contract.code

    def _product(self, row: Row) -> Product:
        try:
            return product_named(self.revision, row.values["product"])
        except Refused as refusal:
            raise RowFault("product", refusal.detail) from None

    def _check(self, given: GivenLimit, product: Product) -> None:
        listing = given.listing
        if given.day < self.today:
            raise RowFault("day", _("That day has passed, so its limits can no longer be set or changed."))
        if not product.catalogue.is_listed(listing, given.day):
            raise RowFault("product", _("%(code)s is not listed on %(day)s.") % {"code": listing, "day": given.day})
        if given.max_price < given.min_price:
            raise RowFault("max_price", _("The highest price is below the lowest."))
        if listing.min_price is not None and given.max_price < listing.min_price:
            raise RowFault("max_price", _("It is below the product's minimum price, %s.") % listing.min_price)
        if given.max_quantity is not None and not listing.min_quantity <= given.max_quantity <= ANY_QUANTITY:
            bounds = {"least": listing.min_quantity, "most": ANY_QUANTITY}
            raise RowFault("max_quantity", _("It must be from %(least)s to %(most)s, or empty.") % bounds)
