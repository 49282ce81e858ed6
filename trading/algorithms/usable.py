"""Which algorithms an agent's orders may name. Given the revision, this costs no query."""

from django.db.models import Q

from common.revision import per_revision
from products.listings import Listing
from trading.algorithms.models import Algorithm
from trading.engine.records import Refusal


@per_revision
def usable_by(agent_id: int) -> dict[str, Algorithm]:
    """By code."""
    in_force = Algorithm.objects.filter(Q(agent=None) | Q(agent_id=agent_id), revoked_at=None)
    return {algorithm.code: algorithm for algorithm in in_force.order_by("code")}


def require_usable(revision: int, listing: Listing, agent_id: int, code: str) -> None:
    """An order without a code was entered by a person."""
    if code and not listing.rules.algorithms:
        raise Refusal("algorithms_not_offered")
    if code and code not in usable_by(revision, agent_id):
        raise Refusal("unknown_algorithm", algorithm=code)
