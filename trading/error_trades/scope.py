"""Where the supervision's procedures apply, and who takes part there."""

from datetime import datetime, timedelta

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent, SegmentAdmission
from common import clock
from common.errors import BadFields, Refused
from products.models import Contract
from products.switching.running import running_with
from products.venues import segments_with
from trading.models import Trade

NOTICE_PERIOD = timedelta(minutes=30)
MAX_TEXT = 2_000


def supervised_segments() -> list[str]:
    return list(segments_with("error_trades"))


def is_supervised(contract: Contract) -> bool:
    return contract.segment in supervised_segments()


def any_runs() -> bool:
    return bool(running_with("error_trades"))


def participants_of(*segments: str) -> QuerySet[Agent]:
    today = clock.today()
    places = SegmentAdmission.objects.filter(
        Q(withdrawn_on=None) | Q(withdrawn_on__gt=today), segment__in=segments, admitted_on__lte=today
    )
    return Agent.objects.filter(status=Agent.Status.ADMITTED, pk__in=places.values("agent")).order_by("name")


def refuse_shortcut(contract: Contract) -> None:
    if is_supervised(contract):
        detail = _(
            "A trade in %s is cancelled or changed only with the supervision's authorisation (section 9)."
            " A party can report an error in the price within 30 minutes, under “Error trades”."
        )
        raise Refused("supervised_segment", detail % contract, status=409)


def require_standing(trade: Trade) -> None:
    if not is_supervised(trade.contract) or trade.imported:
        raise Refused("no_error_procedure", _("The error-trade procedure does not apply to the trade %s.") % trade)
    if not Trade.objects.standing().filter(pk=trade.pk).exists():
        raise Refused("already_cancelled", _("The trade %s has already been cancelled.") % trade, status=409)


def require_in_time(trade: Trade, now: datetime) -> None:
    if now > (deadline := trade.time + NOTICE_PERIOD):
        detail = _("The 30 minutes to notify the supervision ended at %s (section 9.1).")
        raise Refused("notice_too_late", detail % shown_time(deadline), status=409)


def checked_text(field: str, text: str) -> str:
    if not 0 < len(text.strip()) <= MAX_TEXT:
        raise BadFields({field: _("Write something, in at most %d characters.") % MAX_TEXT})
    return text.strip()


def shown_time(moment: datetime) -> str:
    return f"{moment.astimezone(clock.MARKET_ZONE):%Y-%m-%d %H:%M:%S}"
