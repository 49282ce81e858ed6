"""What a file can speak for: a technical manager's for balancing areas, the CCP's for segments."""

from collections.abc import Container

from django.db.models import Q, QuerySet

from agents.authorisations.models import Kind
from agents.models import Agent, SegmentAdmission
from common import clock
from products.switching.running import running_segments
from products.venues import all_venues, ccp_segments


def scopes_of(kind: str) -> dict[str, set[str]]:
    """Each with the running segments whose products it bears on."""
    return scopes_among(kind, running_segments())


def scopes_among(kind: str, segments: Container[str]) -> dict[str, set[str]]:
    if kind == Kind.CCP:
        return {segment: {segment} for segment in ccp_segments() if segment in segments}
    scopes: dict[str, set[str]] = {}
    for venue in all_venues():
        for product in venue.products:
            segment = venue.families[product.family].segment
            if segment in segments and not venue.segments[segment].bilateral:
                scopes.setdefault(venue.place_of(product), set()).add(segment)
    return scopes


def agents_in(kind: str, scope: str) -> QuerySet[Agent]:
    """Those admitted to such a segment, now or from a later day."""
    places = SegmentAdmission.objects.filter(
        Q(withdrawn_on=None) | Q(withdrawn_on__gt=clock.today()),
        segment__in=scopes_of(kind).get(scope, ()),
        admitted_on__isnull=False,
    )
    return Agent.objects.filter(pk__in=places.values("agent"))
