"""Extends a segment's hours for one day (CIMD OTF circular, section 8)."""

from contextlib import suppress
from datetime import date, time

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.catalogue import catalogue
from products.switching.running import running_with
from products.venues import all_segments, get_segment, venue_of_segment
from trading.engine.records import Refusal, StepKind
from trading.live_book import locked_books
from trading.models import Book, HoursChange
from trading.session_hours import move_steps
from trading.standing_instructions import HOUR_FIELDS

EXTENDED = gettext_noop("On %(day)s, %(segment)s trades from %(opens)s to %(closes)s (section 8). Reason: %(reason)s")


def hours_of(segment: str, day: date) -> tuple[time, time]:
    """Of the segment as a whole. The desk may have given one instrument others."""
    rules = get_segment(segment).session
    opens, closes = rules.continuous_opens, rules.closes
    for change in HoursChange.objects.filter(day=day, contract=None, segment__in=["", segment]).order_by("pk"):
        opens, closes = change.continuous_opens or opens, change.closes or closes
    return opens, closes


@back_office_transaction()
def extend_hours(user: User, segment: str, day: date, opens: time | None, closes: time | None, reason: str) -> None:
    """It also holds for instruments that are included later."""
    if segment not in running_with("on_demand"):
        raise BadInput(_("“%s” is not a running segment that lists on demand.") % segment)
    if not (reason := reason.strip()):
        raise BadInput(_("Give the reason: the market is told of it."))
    if not catalogue(venue_of_segment(segment).code).calendar.is_open(day):
        raise Refused("not_listed", _("%s is not a trading day.") % day)
    before = hours_of(segment, day)
    opens, closes = opens or before[0], closes or before[1]
    if opens > before[0] or closes < before[1] or (opens, closes) == before:
        usual = {"opens": f"{before[0]:%H:%M}", "closes": f"{before[1]:%H:%M}"}
        raise BadInput(_("Give an opening before %(opens)s, or a close after %(closes)s.") % usual)
    hours: dict[StepKind, time] = {}
    if opens != before[0]:
        hours["continuous"] = opens
    if closes != before[1]:
        hours["close"] = closes
    if clock.at(day, opens if "continuous" in hours else before[1]) <= clock.now():
        raise Refused("too_late", _("An earlier opening must still lie ahead, and a closed session cannot reopen."))
    if day == clock.today():
        _move_todays_books(user, segment, hours)
    times = {HOUR_FIELDS[kind]: moment for kind, moment in hours.items()}
    change = HoursChange.objects.create(day=day, segment=segment, reason=reason, ordered_by=user, **times)
    facts = {"day": day, "opens": f"{opens:%H:%M}", "closes": f"{closes:%H:%M}", "reason": reason}
    audit.record(user, "trading.hours_extended", change, segment=segment, **facts)
    tell(None, Topic.MARKET, EXTENDED, user, segment=all_segments()[segment], **facts)


def _move_todays_books(user: User, segment: str, hours: dict[StepKind, time]) -> None:
    running = Book.objects.filter(contract__segment=segment, next_step_at__isnull=False)
    with locked_books(running.values_list("pk", flat=True)) as books:
        for book in books.values():
            # One to which the desk has given hours of its own may have closed, or have these already.
            with suppress(Refusal, Refused):
                move_steps(user, book, hours)
