"""How much two participants may still trade with each other. It is worked out from their trades, never stored."""

from collections import Counter
from collections.abc import Collection
from datetime import date

from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from common import clock
from common.errors import Refused
from common.locking import lock_exposures
from products.listings import Listing
from trading.credit.models import CreditLimit
from trading.credit.segments import bilateral_segments
from trading.models import Trade


def outstanding(agent_id: int, counterparties: Collection[int], today: date) -> Counter[int]:
    """MWh bought from each plus MWh sold to it, in trades that stand and whose delivery has not ended."""
    between = Q(buyer=agent_id, seller__in=counterparties) | Q(seller=agent_id, buyer__in=counterparties)
    trades = Trade.objects.standing().filter(
        between, contract__segment__in=bilateral_segments(), contract__last_delivery__gte=today
    )
    totals: Counter[int] = Counter()
    for buyer, seller, volume in trades.values_list("buyer", "seller").annotate(Sum("volume_mwh")):
        totals[seller if buyer == agent_id else buyer] += int(volume)
    return totals


def free_mwh(agent_id: int, today: date) -> dict[int, int]:
    """By counterparty, under the stricter of the two sides' limits. Those with no limit either way are left out."""
    rows = CreditLimit.objects.filter(Q(agent=agent_id) | Q(counterparty=agent_id))
    limits: dict[int, int] = {}
    for setter, subject, limit in rows.values_list("agent", "counterparty", "limit_mwh"):
        other = subject if setter == agent_id else setter
        limits[other] = min(limit, limits.get(other, limit))
    limited = [other for other, limit in limits.items() if limit]
    used = outstanding(agent_id, limited, today) if limited else Counter()
    return {other: max(limit - used[other], 0) for other, limit in limits.items()}


def locked_free_mwh(agent_id: int, today: date) -> dict[int, int]:
    """It holds until the transaction ends. Limits too are read under the lock, so a new one acts at once."""
    lock_exposures()
    return free_mwh(agent_id, today)


def as_quantities(free: dict[int, int], listing: Listing) -> dict[int, int]:
    """The same room as quantities of one contract, in whole steps."""
    step = listing.quantity_step
    return {other: mwh // (listing.volume_mwh * step) * step for other, mwh in free.items()}


def require_credit(buyer_id: int, seller_id: int, volume_mwh: int) -> None:
    """For a trade outside the book. Call it in the transaction that saves the trade, after locking any book."""
    if volume_mwh > locked_free_mwh(buyer_id, clock.today()).get(seller_id, volume_mwh):
        detail = _("The credit instructions of these two participants do not allow this trade (section 5.1.1.2.d).")
        raise Refused("no_credit", detail, status=409)
