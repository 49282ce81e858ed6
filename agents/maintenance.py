"""Announces maintenance of the platform, and calls it off (rule 5.9)."""

from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from agents.models import MaintenanceNotice
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User

ANNOUNCED = gettext_noop("The platform may be out of use for maintenance, %(period)s: %(work)s")
CALLED_OFF = gettext_noop("The maintenance of %(period)s is called off: %(reason)s")


def current_notices() -> QuerySet[MaintenanceNotice]:
    """Those to come or under way."""
    return MaintenanceNotice.objects.filter(called_off_at=None, ends_at__gt=clock.now()).order_by("starts_at", "pk")


@back_office_transaction()
def announce(user: User, starts_at: datetime, ends_at: datetime, work: str) -> MaintenanceNotice:
    """It may have started already: the unforeseen is announced as soon as it is noticed."""
    now = clock.now()
    if ends_at <= max(starts_at, now):
        raise BadInput(_("The end must be after the start, and in the future."))
    if not work.strip():
        raise BadInput(_("Say what work is to be done (rule 5.9)."))
    notice = MaintenanceNotice.objects.create(starts_at=starts_at, ends_at=ends_at, work=work, announced_at=now)
    tell(None, Topic.MAINTENANCE, ANNOUNCED, sent_by=user, period=notice, work=work)
    audit.record(user, "maintenance.announced", notice, work=work)
    return notice


@back_office_transaction()
def call_off(user: User, notice: MaintenanceNotice, reason: str) -> None:
    if not current_notices().filter(pk=notice.pk).update(called_off_at=clock.now()):
        raise Refused("maintenance_over", _("This maintenance has ended or is already called off."))
    tell(None, Topic.MAINTENANCE, CALLED_OFF, sent_by=user, period=notice, reason=reason)
    audit.record(user, "maintenance.called_off", notice, reason=reason)
