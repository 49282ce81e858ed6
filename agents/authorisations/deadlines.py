"""The day's full lists are due before trading starts (rule 2.6; annex 5.2). Staff are warned of those that lack."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.urls import reverse
from django.utils.translation import gettext_noop

from agents.authorisations.models import Kind, ListInUse
from agents.authorisations.scopes import agents_in, scopes_of
from common import alerts, clock
from common.instance import is_test
from common.models import Alert
from common.roles import StaffRole
from products.catalogue import catalogue
from products.venues import venue_of_segment

TIME_TO_CHASE = timedelta(hours=1)
KEY = "rights_list"
LATE = {
    Kind.AREAS: gettext_noop(
        "The technical manager's list for %(scope)s has not come for %(day)s. That of %(last)s still holds (rule 2.6)."
    ),
    Kind.CCP: gettext_noop(
        "The CCP's list for %(scope)s has not come for %(day)s. That of %(last)s still holds (annex 5.2)."
    ),
}
NEVER = {
    Kind.AREAS: gettext_noop(
        "No technical manager's list has ever come for %(scope)s, so agents trade there unchecked (rule 4.3.4)."
    ),
    Kind.CCP: gettext_noop("No list has ever come from the CCP for %(scope)s, so agents trade unchecked (annex 4.4)."),
}


@dataclass(frozen=True)
class DailyList:
    kind: Kind
    scope: str
    in_use: ListInUse | None
    # When trading starts today; None on a day without a session.
    due_at: datetime | None

    @property
    def has_come(self) -> bool:
        return self.in_use is not None and self.in_use.listed_for >= clock.today()

    @property
    def key(self) -> str:
        return f"{KEY}:{self.kind}:{self.scope}:{'late' if self.in_use else 'never'}:"

    @property
    def needs_warning(self) -> bool:
        if self.has_come or self.due_at is None or clock.now() < self.due_at - TIME_TO_CHASE:
            return False
        return self.in_use is not None or not is_test()


def daily_lists() -> list[DailyList]:
    """One for each area and segment that has agents."""
    in_use, today = {(each.kind, each.scope): each for each in ListInUse.objects.all()}, clock.today()
    return [
        DailyList(kind, scope, in_use.get((kind, scope)), _start_of_trading(segments, today))
        for kind in Kind
        for scope, segments in scopes_of(kind).items()
        if agents_in(kind, scope).exists()
    ]


def count_missing() -> int:
    return sum(each.needs_warning for each in daily_lists())


def warn_of_missing_lists() -> None:
    """Anew on each trading day, so that a dismissed warning comes back while its cause lasts."""
    today, link = clock.today(), reverse("admin:agents_receivedfile_changelist")
    for each in daily_lists():
        if each.needs_warning:
            key, template = f"{each.key}{today}", (LATE if each.in_use else NEVER)[each.kind]
            last = each.in_use.listed_for if each.in_use else ""
            _settle(each.key, but=key)
            alerts.alert(StaffRole.OPERATIONS, key, template, link, scope=each.scope, day=today, last=last)


def settle_warnings() -> None:
    for listed in ListInUse.objects.filter(listed_for__gte=clock.today()):
        _settle(f"{KEY}:{listed.kind}:{listed.scope}:")


def _settle(prefix: str, but: str = "") -> None:
    for raised in Alert.objects.filter(key__startswith=prefix, settled_at=None).exclude(key=but):
        alerts.settle(raised.key)


def _start_of_trading(segments: set[str], day: date) -> datetime | None:
    starts = []
    for segment in segments:
        venue = venue_of_segment(segment)
        if any(listing.segment == segment for listing in catalogue(venue.code).listed_on(day)):
            session = venue.segments[segment].session
            starts.append(clock.at(day, session.auction_opens or session.continuous_opens))
    return min(starts, default=None)
