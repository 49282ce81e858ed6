"""Moving a test instance's clock (rule 5.8). The offset is in the database, so all its processes move at once."""

from datetime import UTC, datetime, timedelta

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import Refused
from common.instance import is_test
from common.locking import back_office_transaction
from common.models import Instance, User


@back_office_transaction()
def move_to(user: User | None, moment: datetime) -> None:
    """Forwards only: what has been traded and invoiced cannot be undone. The clock runs on from there."""
    _require_test_instance()
    before = clock.now()
    if moment.astimezone(UTC) <= before.astimezone(UTC):
        detail = _("The market clock only moves forwards, and it is already %(now)s.")
        raise Refused("clock_backwards", detail % {"now": f"{before:%Y-%m-%d %H:%M:%S}"})
    audit.record(user, "clock.moved", to=moment.isoformat())
    _set(moment)


@back_office_transaction()
def start_at(moment: datetime) -> None:
    """Give a new instance its time, which may be in the past. The caller knows that nothing has happened after it."""
    _require_test_instance()
    _set(moment)
    audit.record(None, "clock.started", at=moment.isoformat())


def _require_test_instance() -> None:
    if not is_test():
        raise Refused("live_clock", _("This is a live instance: its clock cannot be moved."), status=403)


def _set(moment: datetime) -> None:
    offset = moment.astimezone(UTC) - datetime.now(UTC)
    Instance.objects.update(clock_offset_microseconds=offset // timedelta(microseconds=1))
