"""Limits that an agent may pass by confirming its order (rule 4.3.5.1)."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from common.money import from_milli, to_milli
from common.revision import per_revision
from products.catalogue import Listing
from trading.defined_price import defined_price
from trading.engine import commands
from trading.engine.records import Refusal
from trading.engine.session import Session
from trading.models import NoticeLimit

WORDS = {
    "market_floor": _("The price is not above the market's notice limit of %s €/MWh."),
    "market_ceiling": _("The price is not below the market's notice limit of %s €/MWh."),
    "own_floor": _("The price is not above your own lowest price, %s €/MWh."),
    "own_ceiling": _("The price is not below your own highest price, %s €/MWh."),
    "own_quantity": _("The quantity is over your own maximum, %s."),
}


class Notice(NamedTuple):
    """A price must lie strictly inside each pair. A quantity may equal its limit."""

    defined: int | None
    market_floor: int | None
    market_ceiling: int | None
    own_floor: int | None
    own_ceiling: int | None
    own_quantity: int | None

    @property
    def floor(self) -> int | None:
        return max((price for price in (self.market_floor, self.own_floor) if price is not None), default=None)

    @property
    def ceiling(self) -> int | None:
        return min((price for price in (self.market_ceiling, self.own_ceiling) if price is not None), default=None)


def notice_for(revision: int, agent_id: int, listing: Listing, day: date, last_trade: int | None) -> Notice:
    band, own_floor, own_ceiling, own_quantity = _terms(revision, revision, agent_id, listing, day)
    defined = None if band is None else defined_price(revision, listing, day, last_trade)
    if band is None or defined is None:
        return Notice(None, None, None, own_floor, own_ceiling, own_quantity)
    floor = defined - band if listing.min_price is None else max(0, defined - band)
    return Notice(defined, floor, defined + band, own_floor, own_ceiling, own_quantity)


def check(revision: int, listing: Listing, session: Session, command: commands.Place | commands.Modify) -> None:
    """Refuse an unconfirmed order that is outside a notice limit."""
    price, quantity = command.price, command.quantity
    if isinstance(command, commands.Modify) and (old := session.book.orders.get(command.order)):
        price = old.price if price is None else price
        quantity = old.quantity if quantity is None else quantity
    notice = notice_for(revision, command.owner, listing, session.day, session.tape.last_price)
    if passed := _passed(notice, price, quantity):
        # Nobody is asked to confirm an order that would be refused anyway.
        session.check(command)
        raise Refusal("notice_limit", limits=_in_words(passed))


def latest_own_limits(agent_id: int, day: date) -> dict[str, NoticeLimit]:
    """Those in force on a day, by type of product."""
    rows = NoticeLimit.objects.filter(agent_id=agent_id, effective_from__lte=day).order_by("pk")
    return {row.product_type: row for row in rows}


def _passed(notice: Notice, price: int | None, quantity: int | None) -> list[tuple[str, int]]:
    """Every limit, since one confirmation accepts them all."""
    passed = []
    if price is not None:
        if notice.market_floor is not None and price <= notice.market_floor:
            passed.append(("market_floor", notice.market_floor))
        if notice.market_ceiling is not None and price >= notice.market_ceiling:
            passed.append(("market_ceiling", notice.market_ceiling))
        if notice.own_floor is not None and price <= notice.own_floor:
            passed.append(("own_floor", notice.own_floor))
        if notice.own_ceiling is not None and price >= notice.own_ceiling:
            passed.append(("own_ceiling", notice.own_ceiling))
    if quantity is not None and notice.own_quantity is not None and quantity > notice.own_quantity:
        passed.append(("own_quantity", notice.own_quantity))
    return passed


def _in_words(passed: list[tuple[str, int]]) -> str:
    return " ".join(
        WORDS[name] % (limit if name == "own_quantity" else f"{from_milli(limit).normalize():f}")
        for name, limit in passed
    )


_own_limits = per_revision(latest_own_limits)


@per_revision
def _terms(revision: int, agent_id: int, listing: Listing, day: date) -> tuple[int | None, ...]:
    own = _own_limits(revision, agent_id, day)
    rows = [own[key] for key in (listing.product, "") if key in own]
    floor, ceiling, quantity = (
        next((value for row in rows if (value := getattr(row, name)) is not None), None)
        for name in ("min_price", "max_price", "max_quantity")
    )
    return _milli(listing.rules.notice_band), _milli(floor), _milli(ceiling), quantity


def _milli(price: Decimal | None) -> int | None:
    return None if price is None else to_milli(price)
