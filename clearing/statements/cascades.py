"""An agent's cascade legs, and the way from a contract back to those that it came from."""

from django.db.models import Q, QuerySet

from clearing.end_of_day.models import CascadeLeg, ClearingDay


def legs_of(agent_id: int, code: str = "") -> QuerySet[CascadeLeg]:
    """With a contract's code, only its own cascade and the legs that led to it, through any number of parents."""
    # Naming the days lets the database use the index, which begins with them.
    legs = CascadeLeg.objects.filter(clearing_day__in=ClearingDay.objects.cleared(), agent_id=agent_id)
    if code:
        links = set(legs.values_list("parent__code", "contract__code").distinct())
        line = {code}
        while parents := {parent for parent, child in links if child in line} - line:
            line |= parents
        legs = legs.filter(Q(contract__code__in=line) | Q(parent__code=code))
    return legs.select_related("parent", "contract", "portfolio")
