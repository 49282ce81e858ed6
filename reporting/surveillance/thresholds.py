"""The operator's thresholds. Until it sets any, the model's defaults hold."""

from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common import clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.surveillance import trail
from reporting.surveillance.models import Thresholds


def in_force(day: date) -> Thresholds:
    return Thresholds.objects.filter(effective_from__lte=day).order_by("effective_from", "id").last() or Thresholds()


@back_office_transaction()
def set_thresholds(user: User | None, effective_from: date, reason: str, **values: object) -> Thresholds:
    """What is left out stays as it would have been on that day."""
    if effective_from < clock.today():
        raise Refused("in_the_past", _("Thresholds cannot take effect before today: past sessions keep theirs."))
    before = in_force(effective_from)
    kept = {name: getattr(before, name) for name in Thresholds.names()}
    new = Thresholds(effective_from=effective_from, reason=reason, set_at=clock.now(), set_by=user, **kept | values)
    try:
        new.clean_fields(exclude=["set_by"])
    except ValidationError as error:
        faults = (f"{name}: {' '.join(messages)}" for name, messages in error.message_dict.items())
        raise Refused("bad_thresholds", "\n".join(faults)) from error
    new.save()
    changes = {name: [old, getattr(new, name)] for name, old in kept.items() if old != getattr(new, name)}
    trail.record(user, "thresholds.set", new, reason=reason, changes=changes)
    return new
