"""Trades made on another platform: checked for known parties and a listed contract, not for rights or limits."""

import re
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from agents.standing import standing_of
from common import clock
from common.errors import Refused
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register
from common.money import shown_price
from common.revision import current_revision
from products.catalogue import Listing
from products.contracts import stored
from trading import signals
from trading.book_directory import any_product_named
from trading.models import Trade

OUR_OWN_IDS = re.compile(r"[BV]\d+-\d+|OTC-\d+-\d+")
ORIGINS = {"auction": ("subasta",), "continuous": ("continuo", "mercado continuo"), "otc": (), "voice": ("voz",)}
MAX_QUANTITY = 10**7
# A spreadsheet keeps no finer time than this.
TIME_PRECISION = timedelta(seconds=1)


@register
class TradeResource(ImportKind):
    name, title = "trades", _("trades")
    model = Trade
    import_permission = "trading.import_trade"
    columns = [
        Column("id", values.text_up_to(64), ("identificador", "trade id"), required=True),
        Column("time", values.market_time, ("hora", "fecha", "fecha y hora"), required=True),
        Column("product", values.text, ("producto", "contrato"), required=True),
        Column("buyer", values.code, ("comprador",), required=True),
        Column("seller", values.code, ("vendedor",), required=True),
        Column("quantity", values.integer, ("cantidad",), required=True),
        Column("price", values.with_places(values.price, 3, below=100_000), ("precio",), required=True),
        Column("origin", values.choice(ORIGINS), ("origen",), required=True),
    ]
    key = ("id",)
    in_bulk = True

    def begin(self, table: Table) -> None:
        self.revision = current_revision()
        self.agents = dict(Agent.objects.values_list("eic", "pk"))
        self.contracts: dict[Listing, int] = {}
        self.new: list[Trade] = []
        self.known = self._stored_trades(table)

    def take(self, row: Row) -> Change:
        trade = self._trade(row.values)
        if (earlier := self.known.get(trade.reference)) is not None:
            time, *terms = earlier
            same = [trade.contract_id, trade.buyer_id, trade.seller_id, trade.quantity, trade.price, trade.origin]
            if terms != same or abs(time - trade.time) >= TIME_PRECISION:
                raise RowFault("id", _("A different trade already has this id, and trades are never edited."))
            return Change.UNCHANGED
        if OUR_OWN_IDS.fullmatch(trade.reference):
            # Exported by another instance. This one's books will want the same ids.
            trade.reference = f"X{trade.reference}"
            if trade.reference in self.known:
                return self.take(Row(row.number, row.values | {"id": trade.reference}))
        self.new.append(trade)
        return Change.NEW

    def finish(self) -> None:
        if self.new:
            signals.trades_imported.send(Trade, trades=Trade.objects.bulk_create(self.new, batch_size=2000))

    def get_queryset(self) -> QuerySet[Trade]:
        return Trade.objects.standing().select_related("contract", "buyer", "seller").order_by("time", "id")

    def dehydrate_id(self, trade: Trade) -> str:
        return trade.reference

    def dehydrate_product(self, trade: Trade) -> str:
        return trade.contract.code

    def dehydrate_buyer(self, trade: Trade) -> str:
        return trade.buyer.eic

    def dehydrate_seller(self, trade: Trade) -> str:
        return trade.seller.eic

    def dehydrate_price(self, trade: Trade) -> Decimal:
        return shown_price(trade.price, trade.contract.tick)

    def _stored_trades(self, table: Table) -> dict[str, tuple[Any, ...]]:
        ids = Table(table.sheet, table.header_row, table.header, self.columns[:1])
        references = [row.values["id"] for row in ids]
        references += [f"X{reference}" for reference in references if OUR_OWN_IDS.fullmatch(reference)]
        known: dict[str, tuple[Any, ...]] = {}
        for start in range(0, len(references), 900):
            trades = Trade.objects.filter(reference__in=references[start : start + 900])
            rows = trades.values_list("reference", "time", "contract", "buyer", "seller", "quantity", "price", "origin")
            known |= {row[0]: row[1:] for row in rows}
        return known

    def _trade(self, cells: dict[str, Any]) -> Trade:
        day = clock.day_of(cells["time"])
        try:
            catalogue, listing, _book_id = any_product_named(self.revision, cells["product"])
        except Refused as refusal:
            raise RowFault("product", refusal.detail) from None
        if not catalogue.is_listed(listing, day):
            raise RowFault(
                "product", _("%(code)s was not listed on %(day)s (rule 4.1.3).") % {"code": listing, "day": day}
            )
        (buyer, buyer_portfolio), (seller, seller_portfolio) = self._party(cells, "buyer"), self._party(cells, "seller")
        if buyer == seller:
            raise RowFault("seller", _("An agent cannot trade with itself (rule 4.3.4)."))
        if not 0 < cells["quantity"] <= MAX_QUANTITY:
            raise RowFault("quantity", _("It must be from 1 to %d.") % MAX_QUANTITY)
        if listing not in self.contracts:
            self.contracts[listing] = stored(listing).pk
        return Trade(
            reference=cells["id"],
            contract_id=self.contracts[listing],
            day=day,
            imported=True,
            volume_mwh=cells["quantity"] * listing.volume_mwh,
            buyer_id=buyer,
            seller_id=seller,
            buyer_portfolio_id=buyer_portfolio,
            seller_portfolio_id=seller_portfolio,
            **{name: cells[name] for name in ("time", "origin", "price", "quantity")},
        )

    def _party(self, cells: dict[str, Any], column: str) -> tuple[int, int]:
        agent_id = self.agents.get(cells[column].replace(" ", ""))
        if agent_id is None:
            raise RowFault(column, _("No agent has the EIC %s.") % cells[column][:30])
        standing = standing_of(self.revision, agent_id)
        if not standing.portfolios:
            raise RowFault(column, _("%s has applied but has never been admitted (rule 2.2.2).") % cells[column])
        return agent_id, standing.default_portfolio_id
