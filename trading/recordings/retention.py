"""A recording is destroyed after five years, unless it is held."""

from django.core.files.storage import default_storage
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from trading.models import ListeningRequest, Recording, RecordingAccess, RecordingHold
from trading.recordings.access import log_access, require_kept
from trading.recordings.listening import decide


def is_held() -> Exists:
    return Exists(RecordingHold.objects.filter(recording=OuterRef("pk"), lifted_at=None))


@back_office_transaction()
def place_hold(user: User, recording: Recording, ground: str, case: str) -> RecordingHold:
    require_kept(recording)
    hold = recording.holds.create(ground=RecordingHold.Ground(ground), case=case, placed_at=clock.now())
    audit.record(user, "recording.held", recording, hold=hold.pk, ground=ground)
    return hold


@back_office_transaction()
def lift_hold(user: User, hold: RecordingHold, resolution: str) -> None:
    hold.refresh_from_db()
    if hold.lifted_at:
        raise Refused("already_lifted", _("The hold has already been lifted."), status=409)
    hold.lifted_at, hold.resolution = clock.now(), resolution
    hold.save()
    audit.record(user, "recording.hold_lifted", hold.recording, hold=hold.pk)


def destroy_due() -> None:
    for recording_id in list(_due().values_list("pk", flat=True)):
        with back_office_transaction():
            # Asked again under the lock: a hold may have come meanwhile.
            if recording := _due().filter(pk=recording_id).first():
                _destroy(recording)


def _due() -> QuerySet[Recording]:
    return Recording.objects.filter(~is_held(), destroyed_at=None, keep_until__lt=clock.today())


def _destroy(recording: Recording) -> None:
    name = recording.stored_as
    recording.stored_as, recording.speakers, recording.destroyed_at = "", "", clock.now()
    recording.save()
    for request in recording.requests.filter(status=ListeningRequest.Status.PENDING):
        decide(None, request, accept=False, answer=_("The recording was destroyed after five years (rule 5.3)."))
    log_access(None, recording, RecordingAccess.Purpose.DESTRUCTION)
    audit.record(None, "recording.destroyed", recording)
    # Before the commit, so the log never calls a file destroyed that still exists. After a crash the next run finishes.
    default_storage.delete(name)
