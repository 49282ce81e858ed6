"""One price for each contract that needs one: its settlement price, or else what stands in for it."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date

from clearing.ledger.contracts import Contracts
from clearing.ledger.records import Price
from products.listings import Listing


def fixed(
    contracts: Contracts,
    day: date,
    held: Iterable[Listing],
    today: Mapping[Listing, Price],
    earlier: Callable[[Listing], Price | None],
    traded: Mapping[Listing, int],
) -> dict[Listing, Price]:
    """`today` has the settlement and last prices, and `traded` the price of each contract's latest trade."""
    prices = {contract: price for contract, price in today.items() if contracts.trades_on(contract, day)}
    inherited: dict[Listing, int] = {}

    def best(contract: Listing) -> Price | None:
        if contract in prices:
            return prices[contract]
        known = earlier(contract)
        if known and known.source != "trade":
            # A parent's price keeps its name for as long as it stands in.
            return known if known.source == "parent" else Price(known.value, "previous")
        if contract in inherited:
            return Price(inherited[contract], "parent")
        return Price(traded[contract], "trade") if contract in traded else known

    waiting = {each for each in held if contracts.is_marked(each, day) or contracts.cascades(each, day)}
    waiting |= {each for each in traded if contracts.is_priced(each) and day <= each.last_trading_day}
    while waiting:
        # The longest first: of two parents on one day, the shorter has the last word.
        contract = max(waiting, key=lambda each: (each.volume_mwh, each.code))
        waiting.remove(contract)
        if (price := best(contract)) is None:
            raise LookupError(f"{contract} is held on {day}, but no price was ever fixed for it.")
        prices[contract] = price
        for child in contracts.children(contract) if contracts.cascades(contract, day) else ():
            inherited[child.contract] = price.value
            if child.at_own_price or contracts.is_priced(child.contract):
                waiting.add(child.contract)
    return prices
