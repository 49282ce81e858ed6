"""Event auctions and closing auctions in today's session (rule 4.4.1.1)."""

from collections.abc import Callable
from datetime import time

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from trading import desk
from trading.engine import commands, timetable
from trading.engine.records import Step
from trading.engine.session import Session
from trading.live_book import LiveBook
from trading.units import MINUTE, from_micros, to_micros

MAX_CALL_MINUTES = 240
EVENT = gettext_noop(
    "An auction in %(products)s opens at %(opens)s and is matched at %(matches)s, when continuous trading starts again."
    " Conditional orders are withdrawn when it opens. Reason: %(reason)s"
)
CLOSING = gettext_noop(
    "Today's session in %(products)s ends with a closing auction, which opens %(minutes)s min before the close."
    " Conditional orders are withdrawn when it opens. Reason: %(reason)s"
)
CALLED_OFF = gettext_noop(
    "The event and closing auctions in %(products)s that had not yet opened are called off. Reason: %(reason)s"
)


@back_office_transaction()
def call_event_auction(
    user: User, codes: desk.Selection, reason: str, minutes: int, opens: time | None = None
) -> desk.Report:
    """It opens at once, unless `opens` gives a later time."""
    reason, call = desk.checked_reason(reason), call_length(minutes)
    opens_at = to_micros(clock.at(clock.today(), opens) if opens else clock.now())

    def plan(session: Session, now: int) -> list[Step]:
        if session.interrupted:
            raise Refused("interrupted", _("It is interrupted. Resume it through an auction instead."))
        start = opens_at if opens else now
        return timetable.with_event_auction(session.schedule, session.stage, start, opens_at + call)

    effects = _reschedule(user, codes, plan)
    facts = {"opens": _clock_time(opens_at), "matches": _clock_time(opens_at + call), "reason": reason}
    return desk.announce(user, "trading.event_auction_called", codes, effects, EVENT, **facts)


@back_office_transaction()
def call_closing_auction(user: User, codes: desk.Selection, reason: str, minutes: int) -> desk.Report:
    """It takes the session's last minutes, and is matched at the close."""
    reason, call = desk.checked_reason(reason), call_length(minutes)
    effects = _reschedule(
        user, codes, lambda session, now: timetable.with_closing_auction(_remaining(session, now), session.stage, call)
    )
    return desk.announce(
        user, "trading.closing_auction_called", codes, effects, CLOSING, minutes=minutes, reason=reason
    )


@back_office_transaction()
def call_off_auctions(user: User, codes: desk.Selection, reason: str) -> desk.Report:
    reason = desk.checked_reason(reason)
    effects = _reschedule(
        user, codes, lambda session, now: timetable.without_extra_auctions(_remaining(session, now), session.stage)
    )
    return desk.announce(user, "trading.auctions_called_off", codes, effects, CALLED_OFF, reason=reason)


def call_length(minutes: int) -> int:
    if not 1 <= minutes <= MAX_CALL_MINUTES:
        raise BadInput(_("An auction's call lasts from 1 to %s minutes.") % MAX_CALL_MINUTES)
    return minutes * MINUTE


def _reschedule(user: User, codes: desk.Selection, plan: Callable[[Session, int], list[Step]]) -> list[desk.Effect]:
    def act(book: LiveBook) -> None:
        book.instruct(commands.Reschedule(plan(desk.running_session(book), book.now)), user.pk)

    return desk.require_some(desk.instruct_books(codes, act))


def _remaining(session: Session, now: int) -> list[Step]:
    return timetable.completed(session.schedule, session.stage, now)


def _clock_time(at: int) -> str:
    return f"{from_micros(at):%H:%M:%S}"
