"""Interrupts and resumes contracts or the whole market (rules 4.1.2 and 5.7)."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from trading import desk
from trading.engine import commands, timetable
from trading.extra_auctions import call_length
from trading.live_book import LiveBook
from trading.models import Interruption
from trading.standing_instructions import is_interrupted
from trading.volatility.in_force import is_halted

__all__ = ["interrupt", "is_interrupted", "resume"]

INTERRUPTED = gettext_noop(
    "Trading and OTC registration in %(products)s are interrupted until further notice. Orders can still be withdrawn."
    " Reason: %(reason)s"
)
RESUMED = gettext_noop(
    "Trading in %(products)s has resumed. An auction that fell due meanwhile is matched after a further call of"
    " %(minutes)s min. Reason: %(reason)s"
)
RESUMED_BY_AUCTION = gettext_noop(
    "Trading in %(products)s has resumed. Where the session is under way it does so with an auction, which is matched"
    " in %(minutes)s min, at its own time if that is later, and by the close at the latest."
    " Reason: %(reason)s"
)


@back_office_transaction()
def interrupt(user: User, codes: desk.Selection, reason: str) -> desk.Report:
    """Until `resume`, over any number of days. That of the market also holds for contracts listed meanwhile."""
    reason = desk.checked_reason(reason)
    in_force = _in_force()
    if codes is None and None in in_force:
        raise Refused("already_interrupted", _("The market is already interrupted."))
    reached: list[int | None] = []

    def halt(book: LiveBook) -> None:
        if codes is not None and book.id in in_force:
            raise Refused("already_interrupted", _("It is already interrupted."))
        if book.state.session and not book.session.interrupted:
            book.instruct(commands.Interrupt(), user.pk)
        reached.append(book.id)

    # The books first: steps that were already due are taken as if nothing had been interrupted.
    effects = desk.instruct_books(codes, halt)
    now = clock.now()
    Interruption.objects.bulk_create(
        Interruption(contract_id=number, reason=reason, started_at=now)
        for number in ([None] if codes is None else reached)
    )
    return desk.announce(user, "trading.interrupted", codes, effects, INTERRUPTED, reason=reason)


@back_office_transaction()
def resume(user: User, codes: desk.Selection, reason: str, minutes: int, by_auction: bool = False) -> desk.Report:
    """`minutes` is the call of any auction that waited, and of the one that `by_auction` asks for."""
    reason, call = desk.checked_reason(reason), call_length(minutes)
    in_force = _in_force()
    if codes is None and None not in in_force:
        raise Refused("not_interrupted", _("The market as a whole is not interrupted. Select the contracts to resume."))
    if codes is not None and None in in_force:
        raise Refused("market_interrupted", _("The whole market is interrupted. Resume it first."))
    ended = [in_force[None]] if codes is None else []

    def reopen(book: LiveBook) -> None:
        if is_halted(book.listing):
            raise Refused("halted", _("The supervision has interrupted it, and only it can resume (section 10)."))
        if codes is None and book.id in in_force:
            raise Refused("still_interrupted", _("It has an interruption of its own, which goes on."))
        if codes is not None:
            if book.id not in in_force:
                raise Refused("not_interrupted", _("It is not interrupted."))
            ended.append(in_force[book.id])
        if session := book.state.session:
            book.instruct(commands.Resume(call), user.pk)
            if by_auction and session.stage in ("AUC", "MAT", "CON"):
                schedule = timetable.with_reopening(session.schedule, session.stage, book.now, book.now + call)
                book.instruct(commands.Reschedule(schedule), user.pk)

    effects = desk.instruct_books(codes, reopen)
    Interruption.objects.filter(pk__in=ended).update(ended_at=clock.now())
    template = RESUMED_BY_AUCTION if by_auction else RESUMED
    facts = {"reason": reason, "minutes": minutes, "by_auction": by_auction}
    return desk.announce(user, "trading.resumed", codes, effects, template, **facts)


def _in_force() -> dict[int | None, int]:
    return dict(Interruption.objects.filter(ended_at=None).values_list("contract", "pk"))
