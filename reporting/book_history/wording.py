"""A journal's commands, orders and trades as a person reads them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Intermediary
from common.models import User
from common.money import from_milli
from trading import journal, models
from trading.engine import commands
from trading.engine.records import PRICE_BOUND, Order, Trade

TITLES: dict[type, StrOrPromise] = {
    commands.Open: _("The day begins"),
    commands.Advance: _("The session moves to its next phase"),
    commands.Place: _("An order is entered"),
    commands.Modify: _("An order is modified"),
    commands.Cancel: _("An order is cancelled"),
    commands.Withdraw: _("The market withdraws orders"),
    commands.SetLimits: _("The limits change"),
    commands.Interrupt: _("Trading is interrupted"),
    commands.Resume: _("Trading resumes"),
    commands.Reschedule: _("The timetable changes"),
    commands.CancelTrades: _("Trades are cancelled"),
    commands.RepeatAuction: _("The auction is repeated"),
}


@dataclass(frozen=True)
class OrderLine:
    order: Order
    owner: str
    touched: bool = False

    @property
    def price(self) -> Decimal | None:
        return None if abs(self.order.price) >= PRICE_BOUND else from_milli(self.order.price)

    @property
    def hidden(self) -> int:
        return self.order.quantity - self.order.visible

    @property
    def type(self) -> StrOrPromise:
        return models.Order.Type(self.order.type).label

    @property
    def status(self) -> StrOrPromise:
        return models.Order.Status(self.order.status).label


@dataclass(frozen=True)
class TradeLine:
    reference: str
    buyer: str
    seller: str
    price: Decimal
    quantity: int
    cancelled: bool


def trade_line(book_id: int, trade: Trade, names: Mapping[int, str], cancelled: set[int]) -> TradeLine:
    reference, price = _reference(book_id, trade.number), from_milli(trade.price)
    return TradeLine(
        reference, names[trade.buyer], names[trade.seller], price, trade.quantity, trade.number in cancelled
    )


def facts_of(book_id: int, entry: journal.Entry) -> list[tuple[StrOrPromise, object]]:
    """What the command says that its orders and trades do not."""
    command = entry.command
    representative = getattr(command, "representative", None)
    cancelled = command.trades if isinstance(command, commands.CancelTrades) else []
    facts: list[tuple[StrOrPromise, object]] = [
        (_("user"), entry.user and User.objects.filter(pk=entry.user).first()),
        (_("representative"), representative and Intermediary.objects.filter(pk=representative).first()),
        (_("algorithm"), getattr(command, "algorithm", "")),
        (_("reference"), getattr(command, "ref", "")),
        (_("reason"), getattr(command, "reason", "")),
        (_("trades"), ", ".join(_reference(book_id, number) for number in cancelled)),
    ]
    return [(label, value) for label, value in facts if value]


def _reference(book_id: int, number: int) -> str:
    return f"B{book_id}-{number}"
