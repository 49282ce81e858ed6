"""What staff do in the register."""

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.remit_register.models import TO_WRITE_AGAIN, RemitDay, RemitFile, State


@back_office_transaction()
def record_receipt(user: User | None, file: RemitFile, receipt: str, reference: str = "", reason: str = "") -> None:
    """A rejection may follow an acceptance, as a later check can fail. It is final: its records go again."""
    file = RemitFile.objects.get(pk=file.pk)
    if receipt not in (State.ACCEPTED, State.REJECTED):
        raise BadInput(_("A receipt either accepts or rejects the file."))
    if file.message.delivered_at is None:
        raise Refused("not_sent", _("This file has not been sent, so it can have no receipt."))
    if file.receipt in (receipt, State.REJECTED):
        raise Refused("has_receipt", _("This file's receipt is already recorded."))
    if receipt == State.REJECTED and not reason.strip():
        raise BadInput(_("Give the reason for the rejection."))
    file.receipt, file.receipt_reference, file.reason = receipt, reference, reason.strip()
    file.recorded_at, file.recorded_by = clock.now(), user
    file.save()
    audit.record(user, f"remit.file_{receipt}", file, reference=reference, reason=file.reason)


@back_office_transaction()
def write_again(user: User | None, entry: RemitDay) -> None:
    if not RemitDay.objects.filter(pk=entry.pk).in_state(*TO_WRITE_AGAIN).exists():
        raise Refused("nothing_to_mend", _("Only a day that is rejected, incomplete or unsent can be written again."))
    RemitDay.objects.filter(pk=entry.pk).update(wanted=True, not_before=None, error="")
    audit.record(user, "remit.day_asked_again", entry)


@back_office_transaction()
def write_all_again(user: User | None) -> int:
    entries = list(RemitDay.objects.in_state(*TO_WRITE_AGAIN))
    if not entries:
        raise Refused("nothing_to_mend", _("No day is rejected, incomplete or unsent."))
    for entry in entries:
        write_again(user, entry)
    return len(entries)
