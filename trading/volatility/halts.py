"""The supervision interrupts trading after a move of 20% or in force majeure, and resumes it (section 10)."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.messaging import mail_message
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from products.models import Contract
from products.switching.running import running_segments
from trading import desk, interruptions
from trading.error_trades import scope
from trading.models import Interruption
from trading.sessions import list_contracts
from trading.volatility.models import Halt, PriceMove


def open_to_halt() -> QuerySet[Contract]:
    """The contracts with a book that no decision of the supervision holds yet."""
    held = [code for halt in Halt.objects.filter(ended_at=None) for code in halt.codes or []]
    contracts = Contract.objects.filter(segment__in=scope.supervised_segments(), book__next_step_at__isnull=False)
    return contracts.exclude(code__in=held).order_by("code")


@back_office_transaction()
def halt_for_move(user: User, move: PriceMove) -> Halt:
    move.refresh_from_db()
    if not move.allows_interruption:
        detail = _("It takes a move of 20% or more that was found to come from outside the market (section 10).")
        raise Refused("no_ground_to_interrupt", detail)
    # No price: the trade's publication may be deferred.
    return _halt(user, [move.contract.code], _("a precaution against price volatility (section 10)."), move)


@back_office_transaction()
def halt_for_force_majeure(user: User, codes: Sequence[str] | None, reason: str) -> Halt:
    """None is all trading under this supervision. The other segments of the instance go on."""
    reason = _("force majeure (section 10): %s") % desk.checked_reason(reason)
    if codes is None and running_segments().keys() - set(scope.supervised_segments()):
        list_contracts(clock.today())
        codes = list(open_to_halt().values_list("code", flat=True))
    return _halt(user, codes, reason)


@back_office_transaction()
def lift(user: User, halt: Halt, reason: str) -> None:
    if not Halt.objects.filter(pk=halt.pk, ended_at=None).update(ended_at=clock.now()):
        raise Refused("not_interrupted", _("This interruption has already ended."), status=409)
    _mail(interruptions.resume(user, halt.codes, reason, None))
    audit.record(user, "halt.lifted", halt)


def _halt(user: User, codes: Sequence[str] | None, reason: str, move: PriceMove | None = None) -> Halt:
    in_force = Interruption.objects.filter(ended_at=None)
    if codes is None:
        if Halt.objects.filter(ended_at=None, codes__isnull=True).exists():
            raise Refused("already_interrupted", _("The market is already interrupted."))
        in_force = in_force.filter(contract=None)
    else:
        if unfit := set(codes) - set(open_to_halt().values_list("code", flat=True)):
            detail = _("These are not open contracts under this supervision, or it has interrupted them already: %s.")
            raise Refused("cannot_interrupt", detail % ", ".join(sorted(unfit)))
        in_force = in_force.filter(contract__code__in=codes, contract__segment__in=scope.supervised_segments())
    # An interruption by the desk gives way to this one, which the desk cannot end.
    in_force.update(ended_at=clock.now())
    _mail(interruptions.interrupt(user, codes, reason))
    halt = Halt.objects.create(move=move, codes=codes, reason=reason, started_at=clock.now(), started_by=user)
    audit.record(user, "halt.decided", halt)
    return halt


def _mail(report: desk.Report) -> None:
    for participant in scope.participants_of(*scope.supervised_segments()):
        mail_message(report.message, participant, participant.email)
