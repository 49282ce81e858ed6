"""A line's trades, as a page or a file. Neither names the other party: the market is anonymous."""

from collections.abc import Iterator
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from common.files.downloads import table_download
from invoicing.models import BilledSide, Invoice, InvoiceLine

TRADES_PER_PAGE = 100
COLUMNS = ["trade_id", "day", "product", "side", "origin", "price", "volume_mwh", "status"]


def find_line(invoices: QuerySet[Invoice], pk: int, position: int) -> InvoiceLine:
    return get_object_or_404(get_object_or_404(invoices, pk=pk).lines, position=position)


def page_context(request: HttpRequest, line: InvoiceLine) -> dict[str, Any]:
    lines = line.invoice.lines.annotate(has_trades=Exists(BilledSide.objects.filter(line=OuterRef("pk"))))
    page = Paginator(_sides(line), TRADES_PER_PAGE).get_page(request.GET.get("page"))
    return {"invoice": line.invoice, "lines": lines, "line": line, "page_obj": page}


def download(line: InvoiceLine) -> HttpResponseBase:
    return table_download(f"{line.invoice.number}-line-{line.position}", "csv", _rows(line))


def _sides(line: InvoiceLine) -> QuerySet[BilledSide]:
    return line.sides.select_related("trade__contract", "trade__cancellation").order_by("trade__time", "trade_id")


def _rows(line: InvoiceLine) -> Iterator[list[Any]]:
    yield COLUMNS
    for billed in _sides(line).iterator():
        trade, side = billed.trade, "buy" if billed.is_purchase else "sell"
        charged = "cancelled" if hasattr(trade, "cancellation") else "charged"
        status = "credited" if billed.is_credit else charged
        yield [
            trade.reference,
            trade.day,
            trade.contract.code,
            side,
            trade.origin,
            trade.price,
            trade.volume_mwh,
            status,
        ]
