"""Whether an order's own terms are allowed (rules 4.3.2, 4.3.4 and 4.3.9)."""

from datetime import date, timedelta

from trading.engine.commands import Place
from trading.engine.records import PRICE_BOUND, Limits, Order, Refusal, Terms


def checked_order(command: Place, in_auction: bool, terms: Terms, limits: Limits, day: date) -> Order:
    price, quantity = command.price, command.quantity
    # Nearly every order is a valid simple one. It passes here, without the cost of the calls below.
    if (
        price is not None
        and command.type == "limit"
        and command.validity == "session"
        and "limit" in terms.order_types
        and "session" in terms.validities
        and command.target is None
        and not (command.peak or command.step or command.min_quantity)
        and terms.min_quantity <= quantity <= limits.max_quantity
        and limits.floor <= price <= limits.ceiling
        and not (quantity % terms.quantity_step or price % terms.tick)
    ):
        return Order(
            command.order, command.owner, command.buy, price, quantity, "limit", "session", 0, 0, command.portfolio
        )
    _check_conditions(command, in_auction, terms, day)
    check_quantity(quantity, terms, limits)
    if command.type == "market":
        if price is not None:
            raise Refusal("price_not_allowed")
        price = PRICE_BOUND if command.buy else -PRICE_BOUND
    elif price is None:
        raise Refusal("price_required")
    else:
        check_price(price, terms, limits)
    if command.type == "iceberg":
        _check_iceberg(command, terms, limits)
    elif command.peak or command.step:
        raise Refusal("not_an_iceberg")
    _check_minimum(command, terms)
    return Order(
        command.order,
        command.owner,
        command.buy,
        price,
        command.quantity,
        command.type,
        command.validity,
        command.peak or 0,
        command.step or 0,
        command.portfolio,
    )


def check_quantity(quantity: int, terms: Terms, limits: Limits) -> None:
    if not terms.min_quantity <= quantity <= limits.max_quantity:
        raise Refusal("quantity_out_of_range", least=terms.min_quantity, most=limits.max_quantity)
    if quantity % terms.quantity_step:
        raise Refusal("quantity_off_step", multiple=terms.quantity_step)


def check_price(price: int, terms: Terms, limits: Limits) -> None:
    if price % terms.tick:
        raise Refusal("price_off_tick", tick=terms.tick)
    if price < limits.floor:
        raise Refusal("price_too_low", floor=limits.floor)
    if price > limits.ceiling:
        raise Refusal("price_too_high", ceiling=limits.ceiling)


def last_day(validity: str) -> date | None:
    """That of a good-till-date order."""
    try:
        day = date.fromisoformat(validity) if validity[:1].isdigit() else None
    except ValueError:
        return None
    return day if day and day.isoformat() == validity else None


def _check_conditions(command: Place, in_auction: bool, terms: Terms, day: date) -> None:
    if command.type not in terms.order_types:
        raise Refusal("type_not_offered", type=command.type)
    if terms.longest_validity_days and (until := last_day(command.validity)):
        latest = day + timedelta(days=terms.longest_validity_days)
        if not day <= until <= latest:
            raise Refusal("date_out_of_range", first=day, last=latest)
    elif command.validity not in terms.validities or command.validity == "date":
        # "date" stands for the dates in a venue's list. An order gives the day itself.
        raise Refusal("validity_not_offered", validity=command.validity)
    if command.type != "limit":
        if in_auction:
            raise Refusal("conditional_in_auction")
        if command.validity != "session":
            raise Refusal("conditional_validity")
    if command.validity == "auction" and not in_auction:
        raise Refusal("no_auction")
    if command.target is not None and command.type != "fok":
        raise Refusal("target_needs_fok")


def _check_minimum(command: Place, terms: Terms) -> None:
    least = command.min_quantity or 0
    if command.type != "minvol":
        if least:
            raise Refusal("min_quantity_not_allowed")
    elif not 0 < least <= command.quantity or least % terms.quantity_step:
        raise Refusal("bad_min_quantity", multiple=terms.quantity_step)


def _check_iceberg(command: Place, terms: Terms, limits: Limits) -> None:
    peak, step = command.peak or 0, command.step or 0
    least = max(limits.min_peak, terms.min_quantity)
    if not least <= peak < command.quantity or peak % terms.quantity_step:
        raise Refusal("bad_peak", least=least, multiple=terms.quantity_step)
    if step < 0 or step % terms.tick:
        raise Refusal("bad_step", tick=terms.tick)
