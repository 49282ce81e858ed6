"""The rest of a session's timetable once its auction is repeated, or its continuous market delayed."""

from datetime import datetime, timedelta
from itertools import dropwhile

from django.utils.translation import gettext as _

from common.errors import Refused
from trading.claims.filing import WINDOW, time_of_day
from trading.engine.records import Refusal, Step
from trading.engine.session import Session
from trading.refusals import worded
from trading.units import MICROSECOND, from_micros, to_micros


def delayed(session: Session, auction_at: datetime | None, delay: timedelta) -> list[Step]:
    if not (_is_latest(session, auction_at) and session.stage == "MAT" and session.schedule[0].kind == "continuous"):
        detail = _("The continuous market is not waiting to start, so it cannot be delayed (rule 4.7).")
        raise Refused("nothing_to_delay", detail, status=409)
    return _then_the_rest(session, [Step(session.schedule[0].at + delay // MICROSECOND, "continuous")])


def repeated(session: Session, auction_at: datetime | None, now: int, call: timedelta, delay: timedelta) -> list[Step]:
    """The continuous market waits out the time for claims against the new result, and never starts early."""
    if not _is_latest(session, auction_at) or session.stage not in ("MAT", "CON"):
        raise worded(Refusal("no_auction_to_repeat"))
    matching, planned = Step(now + call // MICROSECOND, "match"), session.schedule[0]
    if session.stage == "MAT" and planned.kind == "close":
        return _then_the_rest(session, [matching])
    start = max(matching.at + WINDOW // MICROSECOND, planned.at if planned.kind == "continuous" else 0)
    return _then_the_rest(session, [matching, Step(start + delay // MICROSECOND, "continuous")])


def _is_latest(session: Session, auction_at: datetime | None) -> bool:
    return auction_at is not None and session.matched_at == to_micros(auction_at)


def _then_the_rest(session: Session, first: list[Step]) -> list[Step]:
    """The close stays where it is. An auction that would have begun meanwhile is dropped."""
    *steps, close = session.schedule
    if first[-1].at >= close.at:
        detail = _("That would go past the close at %s. Choose a shorter time, or change the hours first (rule 5.6).")
        raise Refused("past_the_close", detail % time_of_day(from_micros(close.at)), status=409)
    return [*first, *dropwhile(lambda step: step.kind != "auction" or step.at < first[-1].at, steps), close]
