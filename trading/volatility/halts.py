"""The supervision interrupts trading after a move of 20% or in force majeure, and resumes it (section 10)."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from products.models import Contract
from products.venues import all_segments
from trading.engine import commands
from trading.error_trades import scope
from trading.live_book import locked_books
from trading.standing_instructions import is_interrupted
from trading.volatility.models import Halt, PriceMove

HALTED = gettext_noop(
    "The supervision has interrupted trading in %(products)s until further notice (section 10). Orders can still be"
    " withdrawn. Reason: %(reason)s"
)
LIFTED = gettext_noop("The supervision has ended its interruption of %(products)s. Reason: %(reason)s")
STILL_HELD = gettext_noop("Another interruption goes on in: %s.")


def open_contracts() -> QuerySet[Contract]:
    return _supervised_contracts().filter(book__next_step_at__isnull=False)


@back_office_transaction()
def halt_for_move(user: User, move: PriceMove) -> Halt:
    move.refresh_from_db()
    if not move.allows_interruption:
        detail = _("It takes a move of 20% or more that was found to come from outside the market (section 10).")
        raise Refused("no_ground_to_interrupt", detail)
    # No price: the trade's publication may be deferred.
    return _halt(user, [move.contract.code], _("a precaution against price volatility."), move)


@back_office_transaction()
def halt_for_force_majeure(user: User, codes: Sequence[str] | None, reason: str) -> Halt:
    """None is every instrument, also one that is included later. Segments without this supervision go on."""
    if codes is not None:
        unknown = set(codes) - set(_supervised_contracts().filter(code__in=codes).values_list("code", flat=True))
        if unknown or not codes:
            raise BadInput(_("Choose contracts under this supervision, not: %s.") % (", ".join(sorted(unknown)) or "–"))
        codes = sorted(set(codes))
    return _halt(user, codes, _("force majeure: %s") % scope.checked_text("reason", reason))


@back_office_transaction()
def lift(user: User, halt: Halt, reason: str) -> None:
    reason = scope.checked_text("reason", reason)
    with locked_books(_book_ids(halt.codes)) as books:
        if not Halt.objects.filter(pk=halt.pk, ended_at=None).update(ended_at=clock.now()):
            raise Refused("not_interrupted", _("This interruption has already ended."), status=409)
        held = []
        for book in books.values():
            if is_interrupted(book.listing):
                held.append(book.listing.code)
            elif book.state.session and book.session.interrupted:
                book.instruct(commands.Resume(0), user.pk)
    audit.record(user, "halt.lifted", halt, reason=reason)
    _announce(user, halt, LIFTED, f"{reason} {_(STILL_HELD) % ', '.join(held)}" if held else reason)


def _halt(user: User, codes: Sequence[str] | None, reason: str, move: PriceMove | None = None) -> Halt:
    if any(halt.codes == codes for halt in Halt.objects.filter(ended_at=None)):
        raise Refused("already_interrupted", _("The supervision has already interrupted this."), status=409)
    # The books first: steps that were already due are taken as if nothing had been interrupted.
    with locked_books(_book_ids(codes)) as books:
        for book in books.values():
            if book.state.session and not book.session.interrupted:
                book.instruct(commands.Interrupt(), user.pk)
        halt = Halt.objects.create(move=move, codes=codes, reason=reason, started_at=clock.now(), started_by=user)
    audit.record(user, "halt.decided", halt, products=codes)
    _announce(user, halt, HALTED, reason)
    return halt


def _supervised_contracts() -> QuerySet[Contract]:
    return Contract.objects.filter(segment__in=scope.supervised_segments()).order_by("code")


def _book_ids(codes: Sequence[str] | None) -> list[int]:
    contracts = open_contracts() if codes is None else open_contracts().filter(code__in=codes)
    return list(contracts.values_list("pk", flat=True))


def _announce(user: User, halt: Halt, template: str, reason: str) -> None:
    segments = scope.supervised_segments()
    products = ", ".join(halt.codes or [str(all_segments()[segment]) for segment in segments])
    for participant in scope.participants_of(*segments):
        notify(participant.pk, Topic.MARKET, template, user, products=products, reason=reason)
