from collections.abc import Iterator

from django.utils.translation import gettext as _

from clearing.end_of_day.intake import Horizon, intake
from clearing.end_of_day.models import Position
from clearing.end_of_day.queries import last_cleared
from products.switching.objections import objection


@objection
def open_positions(segment: str) -> Iterator[str]:
    if count := Position.objects.filter(contract__segment=segment).count():
        yield _("Positions are still open: %d.") % count
    if any(trades.exists() for trades, _sign in intake(segment, Horizon.of(last_cleared(segment))).signed()):
        yield _("Some of its trades or cancellations are not cleared yet.")
