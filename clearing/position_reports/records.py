"""The record of operations (section 6), as tables. Programs read the headings, so they are not translated."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from clearing.position_reports.models import PositionReport
from common import audit, clock
from common.errors import BadFields
from common.models import User
from trading import journal
from trading.models import Book, Order, Trade
from trading.units import from_micros
from trading.voice.models import ClientOrder, Decision

Table = Iterator[Sequence[Any]]
KINDS = {
    "trades": gettext_lazy("Trades, cancelled ones included"),
    "orders": gettext_lazy("Orders, as they now stand"),
    "journal": gettext_lazy("Every instruction to the books, from the journal"),
    "voice_orders": gettext_lazy("Orders and instructions given to the voice desk"),
    "discretion": gettext_lazy("The voice desk's uses of discretion"),
    "positions": gettext_lazy("Position reports, in every version"),
}


def export(user: User, segment: str, kind: str, first: date, last: date) -> Table:
    if last < first:
        raise BadFields({"last": _("This is before the first day.")})
    audit.record(user, "positions.record_exported", segment=segment, kind=kind, first=first, last=last)
    tables = {
        "trades": _trades,
        "orders": _orders,
        "journal": _journal,
        "voice_orders": _voice_orders,
        "discretion": _discretion,
        "positions": _positions,
    }
    return tables[kind](segment, first, last)


def report_table(reports: QuerySet[PositionReport]) -> Table:
    yield "day", "version", "participant", "product", "client", "quantity", "volume_mwh"
    for report in reports.select_related("agent").prefetch_related("positions__contract").iterator(500):
        heading = report.day, report.version, report.agent.eic
        for each in report.positions.all():
            yield *heading, each.contract.code, each.client, each.quantity, each.volume_mwh


def _positions(segment: str, first: date, last: date) -> Table:
    reports = PositionReport.objects.filter(segment=segment, day__range=(first, last))
    return report_table(reports.order_by("day", "agent", "version"))


def _trades(segment: str, first: date, last: date) -> Table:
    columns = {
        "trade_id": "reference",
        "time": "time",
        "product": "contract__code",
        **{name: name for name in ("origin", "price", "quantity", "volume_mwh", "buy_order", "sell_order")},
        "buyer": "buyer__eic",
        "buyer_name": "buyer__name",
        "seller": "seller__eic",
        "seller_name": "seller__name",
        "cancelled_at": "cancellation__at",
        "cancellation_reason": "cancellation__reason",
    }
    trades = Trade.objects.filter(contract__segment=segment, day__range=(first, last))
    return _table(trades.order_by("time", "pk"), columns)


def _orders(segment: str, first: date, last: date) -> Table:
    columns = {
        "order_id": "id",
        "entered_at": "entered_at",
        "product": "contract__code",
        "participant": "agent__eic",
        "user_id": "entered_by",
        **{name: name for name in ("ref", "side", "type", "validity", "price", "filled", "status", "reason")},
        "quantity_left": "quantity",
    }
    return _table(_within(Order.objects.filter(contract__segment=segment), "entered_at", first, last), columns)


def _voice_orders(segment: str, first: date, last: date) -> Table:
    columns = {
        "client_order_id": "id",
        "taken_at": "taken_at",
        "product": "contract__code",
        "participant": "agent__eic",
        "user_id": "taken_by",
        **{name: name for name in ("side", "price", "quantity", "all_or_none", "own_account", "good_till")},
        **{name: name for name in ("instructions", "recording", "conversation", "status", "book_order", "venue")},
    }
    return _table(_within(ClientOrder.objects.filter(contract__segment=segment), "taken_at", first, last), columns)


def _discretion(segment: str, first: date, last: date) -> Table:
    columns = {
        "time": "at",
        "product": "contract__code",
        "user_id": "user",
        **{name: name for name in ("kind", "what", "reason")},
    }
    return _table(_within(Decision.objects.filter(contract__segment=segment), "at", first, last), columns)


def _journal(segment: str, first: date, last: date) -> Table:
    yield "product", "sequence", "time", "entry", "hash"
    books = Book.objects.filter(contract__segment=segment, contract__last_delivery__gte=first)
    for book_id, code in books.order_by("contract__code").values_list("pk", "contract__code"):
        for entry in journal.read(book_id):
            if first <= clock.day_of(moment := from_micros(entry.decoded().at)) <= last:
                yield code, entry.sequence, _cell(moment), entry.payload, entry.hash


def _within(rows: QuerySet[Any], time_field: str, first: date, last: date) -> QuerySet[Any]:
    period = {f"{time_field}__gte": clock.at(first), f"{time_field}__lt": clock.at(last + timedelta(days=1))}
    return rows.filter(**period).order_by(time_field, "pk")


def _table(rows: QuerySet[Any], columns: dict[str, str]) -> Table:
    yield list(columns)
    for row in rows.values_list(*columns.values()).iterator():
        yield [_cell(value) for value in row]


def _cell(value: object) -> object:
    return value.astimezone(clock.MARKET_ZONE).isoformat() if isinstance(value, datetime) else value
