"""Whether an agent's guarantees cover what it is about to owe (rule 4.3.4). Clearing keeps the guarantees."""

from decimal import Decimal

from django.utils.translation import gettext as _

from common.errors import Refused
from common.language.wording import shown
from common.money import from_milli, round_half_up_to_cent
from products.listings import Listing
from products.venues import all_venues, get_venue
from trading import signals
from trading.engine import commands
from trading.engine.session import Session

INSUFFICIENT = "insufficient_guarantee"
RESTING_TYPES = ("limit", "iceberg", "aon", "minvol")


def guaranteed_segments() -> list[str]:
    return [code for venue in all_venues() for code, segment in venue.segments.items() if segment.guarantees]


def needs_cover(listing: Listing) -> bool:
    return get_venue(listing.venue).segments[listing.segment].guarantees


def payable(buy: bool, price: int, quantity: int) -> int:
    """A buyer pays a positive price, and a seller a negative one. What an agent would collect covers nothing."""
    return max(price if buy else -price, 0) * quantity


def added_by(command: commands.Place | commands.Modify, session: Session, listing: Listing) -> Decimal:
    """What it would trade at once counts at those prices, and what would rest at its own: an iceberg only retreats."""
    order, fills = session.check(command)
    added = sum(payable(order.buy, price, quantity) for _resting, price, quantity in fills)
    if order.type in RESTING_TYPES:
        traded = sum(quantity for _resting, _price, quantity in fills)
        added += payable(order.buy, order.price, order.quantity - traded)
    if isinstance(command, commands.Modify):
        old = session.book.orders[command.order]
        added -= payable(old.buy, old.price, old.quantity)
    return from_milli(added * listing.volume_mwh)


class Cover:
    """One transaction's account of free guarantees, since its orders are written only at its end. Lock books first."""

    def __init__(self) -> None:
        self._free: dict[int, Decimal] = {}

    def take(self, agent_id: int, amount: Decimal) -> None:
        if amount <= 0:
            return
        if agent_id not in self._free:
            answers = signals.headroom_wanted.send(Cover, agent_id=agent_id)
            self._free[agent_id] = sum((Decimal(free) for _receiver, free in answers if free), Decimal(0))
        if amount > self._free[agent_id]:
            detail = _("This needs %(amount)s € of your guarantees, and %(free)s € are free (rule 4.3.4).")
            facts = {
                "amount": shown(round_half_up_to_cent(amount)),
                "free": shown(round_half_up_to_cent(max(self._free[agent_id], Decimal(0)))),
            }
            raise Refused(INSUFFICIENT, detail % facts)
        self._free[agent_id] -= amount
