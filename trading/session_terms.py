"""What a listing's venue says about one of its trading days, in the engine's terms. Live books and replay share it."""

from datetime import date, time

from common import clock
from common.money import to_milli
from products.catalogue import Catalogue, Listing
from trading.engine import commands
from trading.engine.prices import PriceRules
from trading.engine.records import PRICE_BOUND, CarryOver, Limits, Refusal, Sampling, Step, StepKind, Terms
from trading.units import MINUTE, to_micros


def require_order_book(catalogue: Catalogue, listing: Listing, day: date) -> None:
    if not listing.order_book:
        raise Refusal("registration_only", product=listing.code)
    if not catalogue.is_listed(listing, day):
        raise Refusal("not_listed", product=listing.code, day=day)


def opening(listing: Listing, day: date, limits: Limits, carried: CarryOver) -> commands.Open:
    rules = listing.rules
    sampling = Sampling(
        first_at=_on(day, rules.prices.samples_from),
        last_at=_on(day, rules.prices.samples_until),
        every=rules.prices.sample_minutes * MINUTE,
        fallback_at=_on(day, rules.prices.fallback_spread_at),
    )
    terms = Terms(
        tick=to_milli(listing.tick),
        min_quantity=listing.min_quantity,
        quantity_step=listing.quantity_step,
        order_types=tuple(rules.order_types),
        validities=tuple(rules.validities),
        sampling=sampling,
        reduction_keeps_priority=rules.reduction_keeps_priority,
        longest_validity_days=rules.longest_validity_days or 0,
        screened=listing.bilateral,
    )
    return commands.Open(day, terms, limits, usual_schedule(listing, day), carried)


def usual_schedule(listing: Listing, day: date) -> list[Step]:
    rules = listing.rules
    timetable: list[tuple[time | None, StepKind]] = [
        (rules.auction_opens, "auction"),
        (rules.auction_matches, "match"),
        (rules.continuous_opens, "continuous"),
        (rules.closes, "close"),
    ]
    return [Step(_on(day, moment), kind) for moment, kind in timetable if moment is not None]


def product_limits(catalogue: Catalogue, listing: Listing, day: date) -> Limits:
    limits = catalogue.limits_on(listing, day)
    return Limits(
        max_quantity=limits.max_quantity,
        floor=-PRICE_BOUND if listing.min_price is None else to_milli(listing.min_price),
        ceiling=PRICE_BOUND if limits.max_price is None else to_milli(limits.max_price),
        min_peak=limits.min_peak,
    )


def price_rules(listing: Listing, closed_at: int) -> PriceRules:
    prices = listing.rules.prices
    return PriceRules(
        # Two decimals, or three where the tick has three.
        unit=1 if to_milli(listing.tick) % 10 else 10,
        last_window_from=closed_at - prices.last_window_minutes * MINUTE,
        last_margin=to_milli(prices.last_margin),
        last_quantity=prices.last_quantity,
        midpoint_spread=to_milli(prices.midpoint_spread),
        last_single_quantity=prices.last_single_quantity,
    )


def _on(day: date, moment: time) -> int:
    return to_micros(clock.at(day, moment))
