"""An agent's statement of one cleared day of one segment. Only here is the ledger's money rounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Sum, TextChoices
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from clearing.end_of_day.intake import Horizon, intake
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Margin
from clearing.end_of_day.naming import listing_on
from clearing.settlement_prices.models import SettlementPrice
from common.money import round_half_up_to_cent
from common.revision import current_revision
from products.models import Contract
from trading.models import Trade

ZERO = Decimal("0.000")


class Kind(TextChoices):
    TRADE = "trade", _("Trades")
    MARGIN = "margin", _("Margin")
    CASCADE = "cascade", _("Cascades")
    DELIVERY = "delivery", _("Deliveries")


def in_cents(exact: Decimal | None) -> Decimal:
    # Adding zero turns -0.00 into 0.00.
    return round_half_up_to_cent(exact or ZERO) + 0


@dataclass(frozen=True)
class Line:
    kind: Kind
    product: str
    portfolio: str
    correction: bool
    quantity: int | None = None
    price: Decimal | None = None
    exact_amount: Decimal | None = None
    trade: str = ""
    parent: str = ""
    gas_day: date | None = None
    imbalance: Decimal | None = None

    @property
    def amount(self) -> Decimal | None:
        return None if self.exact_amount is None else in_cents(self.exact_amount)


@dataclass(frozen=True)
class Totals:
    """Each is its exact sum rounded once, so it can differ by cents from the sum of the rounded figures."""

    cleared: ClearingDay
    margin: Decimal
    delivery: Decimal
    total: Decimal

    @classmethod
    def of(cls, cleared: Any) -> "Totals":
        """`cleared` comes from `days_of`."""
        margin, delivery = cleared.exact_margin or ZERO, cleared.exact_delivery or ZERO
        return cls(cleared, in_cents(margin), in_cents(delivery), in_cents(margin + delivery))


@dataclass(frozen=True)
class Statement(Totals):
    agent: Agent
    lines: list[Line]


def days_of(agent_id: int) -> QuerySet[ClearingDay]:
    """The cleared days on which the agent traded or has an entry."""
    margins, legs, deliveries = (
        model.objects.filter(clearing_day=OuterRef("pk"), agent_id=agent_id) for model in (Margin, CascadeLeg, Delivery)
    )
    trades = Trade.objects.of_agent(agent_id).filter(day=OuterRef("day"), contract__segment=OuterRef("segment"))
    days = ClearingDay.objects.cleared().filter(Exists(margins) | Exists(legs) | Exists(deliveries) | Exists(trades))
    return days.annotate(exact_margin=_sum(margins, "amount"), exact_delivery=_sum(deliveries, "value"))


def statement_of(agent: Agent, cleared: ClearingDay) -> Statement:
    """`cleared` comes from `days_of`."""
    lines = [*_trades(agent, cleared), *_entries(agent, cleared)]
    return Statement(**vars(Totals.of(cleared)), agent=agent, lines=lines)


def _sum(entries: QuerySet[Any], field: str) -> Subquery:
    return Subquery(entries.values("clearing_day").annotate(total=Sum(field)).values("total"))


def _trades(agent: Agent, cleared: ClearingDay) -> Iterator[Line]:
    """Those that the day took in, so that nothing that happens later changes the statement."""
    earlier = ClearingDay.objects.cleared().filter(segment=cleared.segment, day__lt=cleared.day)
    taken = intake(cleared.segment, Horizon.of(earlier.order_by("-day").first()), Horizon.of(cleared))
    for trades, sign in taken.signed():
        own = trades.filter(Q(buyer=agent) | Q(seller=agent)).order_by("time", "pk")
        for trade in own.select_related("contract", "buyer_portfolio", "seller_portfolio"):
            side, portfolio = (1, trade.buyer_portfolio) if trade.buyer_id == agent.pk else (-1, trade.seller_portfolio)
            names = trade.contract.code, portfolio.name, trades is not taken.fresh
            yield Line(Kind.TRADE, *names, sign * side * trade.quantity, trade.price, trade=trade.reference)


def _entries(agent: Agent, cleared: ClearingDay) -> Iterator[Line]:
    revision = current_revision()

    def code(contract: Contract) -> str:
        return listing_on(contract, cleared.day, revision).code

    def own(model: Any, *related: str) -> QuerySet[Any]:
        entries = model.objects.filter(clearing_day=cleared, agent=agent).order_by("pk")
        return entries.select_related("contract", "portfolio", *related)

    def names(entry: Any) -> tuple[str, str, bool]:
        return code(entry.contract), entry.portfolio.name, entry.correction

    prices = dict(SettlementPrice.objects.filter(day=cleared.day).values_list("contract", "price"))
    for margin in own(Margin):
        yield Line(Kind.MARGIN, *names(margin), price=prices.get(margin.contract_id), exact_amount=margin.amount)
    for leg in own(CascadeLeg, "parent"):
        yield Line(Kind.CASCADE, *names(leg), leg.quantity, leg.price, parent=code(leg.parent))
    for gas in own(Delivery):
        figures, tariff = (gas.quantity_mwh, gas.price, gas.value), in_cents(gas.imbalance) or None
        yield Line(Kind.DELIVERY, *names(gas), *figures, gas_day=gas.gas_day, imbalance=tariff)
