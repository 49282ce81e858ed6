"""Which segments the operator clears itself, and so notifies."""

from datetime import date

from django.utils.translation import gettext as _

from clearing.notifications.gas_days import current_gas_day
from clearing.notifications.models import OwnClearing
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.venues import all_segments, segments_with


def transferable_segments() -> list[str]:
    """All but those whose guarantees the operator holds, which are always its own to clear."""
    return [segment for segment in _delivered_segments() if segment not in segments_with("guarantees")]


def _delivered_segments() -> list[str]:
    """The parties to a bilateral trade notify its gas themselves."""
    return [segment for segment in all_segments() if segment not in segments_with("bilateral")]


def own_segments(gas_day: date | None = None) -> set[str]:
    """Those that the operator clears, by default on the current gas day."""
    choices = OwnClearing.objects.filter(first_gas_day__lte=gas_day or current_gas_day()).order_by("pk")
    by_operator = dict(choices.values_list("segment", "by_operator"))
    with_ccp = transferable_segments()
    return {segment for segment in _delivered_segments() if segment not in with_ccp or by_operator.get(segment)}


@back_office_transaction()
def set_clearer(user: User | None, segment: str, first_gas_day: date, *, by_operator: bool) -> OwnClearing:
    """It overrides every earlier choice from that day on."""
    if segment not in transferable_segments():
        raise BadInput(_("“%s” is not a segment that a CCP can clear.") % segment)
    if first_gas_day <= current_gas_day():
        detail = _("Choose a gas day that has not begun: the gas of earlier ones has been notified already.")
        raise Refused("gas_day_begun", detail)
    choice = OwnClearing.objects.create(
        segment=segment, first_gas_day=first_gas_day, by_operator=by_operator, set_at=clock.now()
    )
    audit.record(user, "clearer.set", choice, segment=segment, first_gas_day=first_gas_day, by_operator=by_operator)
    return choice
