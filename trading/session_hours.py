"""Changes the hours of today's session or of a later day's (rule 5.6)."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.revision import current_revision
from products.catalogue import Listing
from products.contracts import stored_many
from products.switching.running import running_listings
from trading import desk
from trading.book_directory import product_named
from trading.engine import commands, timetable
from trading.engine.records import Refusal, Step
from trading.live_book import LiveBook
from trading.models import HoursChange
from trading.phase_labels import STEP_LABELS
from trading.standing_instructions import HOUR_FIELDS, Hours, moments, schedule_of, with_hours

CHANGED = gettext_noop("The hours of %(products)s on %(day)s have changed. %(hours)s. Reason: %(reason)s")


@back_office_transaction()
def change_hours(user: User, codes: desk.Selection, reason: str, day: date, hours: Hours) -> desk.Report:
    """A step that `hours` leaves out keeps its time."""
    reason, today = desk.checked_reason(reason), clock.today()
    if day < today:
        raise BadInput(_("Agents must be told beforehand, so the day cannot be in the past (rule 5.6)."))
    if not hours:
        raise BadInput(_("Give at least one new time."))
    listings = _listings(codes, day)
    if day == today:
        effects = desk.instruct_books(codes, lambda book: move_steps(user, book, hours))
    else:
        effects = [_planned(codes, listing, day, hours) for listing in listings]
    desk.require_some(effects)
    times = {HOUR_FIELDS[kind]: moment for kind, moment in hours.items()}
    for contract in [None] if codes is None else stored_many(listings).values():
        HoursChange.objects.create(day=day, contract=contract, reason=reason, ordered_by=user, **times)
    worded = "; ".join(f"{STEP_LABELS[kind]}: {hours[kind]:%H:%M}" for kind in HOUR_FIELDS if kind in hours)
    return desk.announce(user, "trading.hours_changed", codes, effects, CHANGED, day=day, hours=worded, reason=reason)


def _listings(codes: desk.Selection, day: date) -> list[Listing]:
    revision = current_revision()
    listed = [each for each in running_listings(day, revision) if each.order_book]
    if not listed:
        raise Refused("not_listed", _("%s is not a trading day.") % day)
    if codes is None:
        return listed
    selected = [product_named(revision, code).listing for code in codes]
    if missing := [listing.code for listing in selected if listing not in listed]:
        raise Refused("not_listed", _("Not listed on %(day)s: %(codes)s.") % {"day": day, "codes": ", ".join(missing)})
    return selected


def move_steps(user: User, book: LiveBook, hours: Hours) -> None:
    session = desk.running_session(book)
    remaining = timetable.completed(session.schedule, session.stage, book.now)
    schedule = timetable.moved(remaining, session.stage, moments(session.day, hours))
    _require_change(remaining, schedule)
    book.instruct(commands.Reschedule(schedule), user.pk)


def _planned(codes: desk.Selection, listing: Listing, day: date, hours: Hours) -> desk.Effect:
    effect = desk.Effect(listing.code)
    schedule = before = schedule_of(listing, day)
    try:
        schedule = with_hours(before, day, hours)
        _require_change(before, schedule)
    except (Refusal, Refused) as refusal:
        effect.passed_over = desk.passed_over(codes, listing.code, refusal)
    effect.steps = desk.shown_steps(schedule)
    return effect


def _require_change(before: list[Step], after: list[Step]) -> None:
    if before == after:
        raise Refused("hours_unchanged", _("It has these hours already."))
