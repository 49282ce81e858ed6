"""Setting a link up, changing it and stopping it."""

from datetime import date, timedelta

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from clearing.ccp import collector, endpoint, segments, stream
from clearing.ccp.models import CcpLink
from clearing.notifications.own_clearing import own_segments
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole

DEFAULT_ANSWER_MINUTES, MOST_ANSWER_MINUTES = 15, 24 * 60
# Further from today than this, a date is taken for a slip of the keyboard.
FURTHEST_START = timedelta(days=366)
TAKEN_OVER = gettext_noop("The operator now clears %(segment)s itself, so its link to the CCP has stopped.")


@back_office_transaction()
def start(
    user: User | None,
    segment: str,
    name: str,
    route: str,
    starts_on: date,
    answer_minutes: int = DEFAULT_ANSWER_MINUTES,
) -> CcpLink:
    """A link that was stopped carries on with its next number."""
    segments.require_ccp(segment)
    _check(segment, route, answer_minutes)
    if abs(starts_on - clock.today()) > FURTHEST_START:
        raise BadFields({"starts_on": _("The first day is within a year of today.")})
    link = CcpLink.objects.select_for_update().filter(segment=segment).first()
    if link and link.running:
        raise Refused("link_running", _("This segment's link is running. Stop it to start it from another day."))
    link = link or CcpLink(segment=segment)
    link.name, link.route, link.answer_minutes = name, route, answer_minutes
    link.starts_on, link.running = starts_on, True
    collector.rewind(link)
    link.save()
    audit.record(user, "ccp.link_started", link, route=route, starts_on=starts_on)
    return link


@back_office_transaction()
def change(user: User | None, link: CcpLink, name: str, route: str, answer_minutes: int) -> None:
    _check(link.segment, route, answer_minutes)
    CcpLink.objects.filter(pk=link.pk).update(name=name, route=route, answer_minutes=answer_minutes)
    audit.record(user, "ccp.link_changed", link, route=route, answer_minutes=answer_minutes)


@back_office_transaction()
def stop(user: User | None, link: CcpLink) -> None:
    link = stream.locked(link)
    if not link.running:
        raise Refused("link_stopped", _("This link is stopped already."))
    link.running = False
    link.save(update_fields=["running"])
    audit.record(user, "ccp.link_stopped", link)


def stop_where_the_operator_clears() -> None:
    """Or the CCP would be sent the operator's own trades, if the segment ever went back to it."""
    for link in CcpLink.objects.filter(running=True, segment__in=own_segments()):
        with back_office_transaction():
            stop(None, link)
            alerts.alert(StaffRole.OPERATIONS, f"ccp_stopped:{link.pk}:{clock.today()}", TAKEN_OVER, segment=link)


def _check(segment: str, route: str, answer_minutes: int) -> None:
    if route not in CcpLink.Route.values:
        raise BadFields({"route": _("Choose from: %s.") % ", ".join(CcpLink.Route.values)})
    if not 1 <= answer_minutes <= MOST_ANSWER_MINUTES:
        raise BadFields({"answer_minutes": _("Give from 1 to %d minutes.") % MOST_ANSWER_MINUTES})
    if route == CcpLink.Route.HTTPS:
        endpoint.of(segment)
