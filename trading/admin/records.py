"""Orders, trades and published prices. Only the market writes them."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin
from common.imports.admin import ImportExportMixin
from common.templatetags.figures import price
from trading.admin.claim_pages import CancelTradePage
from trading.admin.searches import search_orders, search_trades
from trading.error_trades.scope import is_supervised
from trading.models import DailyPrice, Order, Trade
from trading.resources import TradeResource


def price_column(model: Any, name: str) -> Any:
    @admin.display(description=model._meta.get_field(name).verbose_name, ordering=name)
    def column(record: Any) -> str:
        return price(getattr(record, name), record.contract.tick)

    column.__name__ = name
    return column


@admin.register(Order)
class OrderAdmin(ReadOnlyAdmin):
    list_display = [
        *("id", "entered_at", "contract", "agent", "representative", "side"),
        *(price_column(Order, "price"), "quantity", "filled", "status"),
        *("case_number", "priority", "algorithm"),
    ]
    list_filter = ["status", "side", "type", "contract__family", "agent", "representative"]
    list_select_related = ["contract", "agent", "representative"]
    search_fields = ["ref"]  # Only shows the box.
    search_help_text = _("Order, reference, contract or agent")
    date_hierarchy = "entered_at"
    ordering = ["-entered_at", "-id"]
    # Only by what has an index: any other order would sort the whole table.
    sortable_by = ["id", "entered_at"]
    exclude = ["fingerprint"]

    def get_search_results(self, request: HttpRequest, queryset: QuerySet, search_term: str) -> tuple[QuerySet, bool]:
        text = search_term.strip()
        return search_orders(queryset, text) if text else queryset, False


@admin.register(Trade)
class TradeAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = TradeResource
    list_display = [
        *("reference", "time", "contract", "buyer", "seller"),
        *(price_column(Trade, "price"), "quantity", "origin", "stands"),
    ]
    list_filter = ["origin", "imported", "contract__family", "buyer", "seller"]
    list_select_related = ["contract", "buyer", "seller", "cancellation"]
    search_fields = ["reference"]  # Only shows the box.
    search_help_text = _("Trade, contract or agent")
    date_hierarchy = "day"
    # The latest recorded comes first. An index for any other order would slow every trade.
    ordering = ["-id"]
    sortable_by = ["reference"]
    readonly_fields = ["stands", "cancelled_because"]
    actions_detail = ["cancel"]
    cancel = CancelTradePage.as_action("standing")

    def get_search_results(self, request: HttpRequest, queryset: QuerySet, search_term: str) -> tuple[QuerySet, bool]:
        text = search_term.strip()
        return search_trades(queryset, text) if text else queryset, False

    def has_standing_permission(self, request: HttpRequest, object_id: str) -> bool:
        trade = self.get_object(request, object_id)
        return trade is not None and not hasattr(trade, "cancellation") and not is_supervised(trade.contract)

    @admin.display(description=_("reason for cancelling"))
    def cancelled_because(self, trade: Trade) -> str:
        return trade.cancellation.reason if hasattr(trade, "cancellation") else "–"

    @admin.display(description=_("status"))
    def stands(self, trade: Trade) -> str:
        return str(_("Cancelled") if hasattr(trade, "cancellation") else _("Firm"))


@admin.register(DailyPrice)
class DailyPriceAdmin(ReadOnlyAdmin):
    list_display = [
        *("day", "contract", "version", "closed"),
        *(price_column(DailyPrice, name) for name in ("reference", "auction", "last", "maximum", "minimum")),
        *("spread_percent", "volume_mwh"),
    ]
    list_filter = ["closed", "contract__family", "contract__tenor"]
    list_select_related = ["contract"]
    search_fields = ["contract__code"]
    date_hierarchy = "day"
    ordering = ["-day", "contract_id", "-version"]
