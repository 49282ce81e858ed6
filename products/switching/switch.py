"""Switches a segment on or off."""

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.switching.models import SegmentSwitch
from products.switching.objections import objections_to_stopping
from products.switching.running import is_running, running_segments
from products.venues import all_segments, venue_of_segment


@back_office_transaction()
def switch_segment(user: User | None, segment: str, on: bool, reason: str) -> bool:
    """False if it stood so already."""
    venue_of_segment(segment)
    if not reason.strip():
        raise BadInput(_("Give the reason, for the audit trail."))
    if is_running(segment) == on:
        return False
    if not on and (obstacles := obstacles_to_stopping(segment)):
        heading = _("%s cannot be switched off.") % all_segments()[segment]
        raise Refused("segment_in_use", "\n".join([heading, *obstacles]))
    SegmentSwitch.objects.update_or_create(segment=segment, defaults={"is_running": on, "since": clock.today()})
    action = "products.segment_switched_on" if on else "products.segment_switched_off"
    audit.record(user, action, segment=segment, reason=reason.strip())
    return True


@back_office_transaction()
def obstacles_to_stopping(segment: str) -> list[str]:
    last = [_("It is the only segment that runs. Switch another on first.")]
    return (last if list(running_segments()) == [segment] else []) + objections_to_stopping(segment)


def effects_of(on: bool) -> list[str]:
    if on:
        return [
            _("Its books open at once and follow its timetable, from today on."),
            _("It appears in the menus, the portal, the API and the public prices."),
            _("Agents can apply for it. Only those admitted to it can trade, and it charges only the fees set for it."),
        ]
    return [
        _("It takes no more orders or registrations, and opens no further session."),
        _("It leaves the menus, the list of books and the public prices. Its trades and invoices are kept."),
        _("Admissions stand, and so does their participation fee. End those first if nothing more is to be owed."),
    ]
