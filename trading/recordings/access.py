"""The only ways to a recording's sound. Each needs the people whom rule 5.3 asks for, and is logged first."""

import hashlib
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.models import ListeningRequest, Recording, RecordingAccess

Purpose = RecordingAccess.Purpose
WITNESSED_PURPOSES = (Purpose.MAINTENANCE, Purpose.AUTHORITY)


class Sound(NamedTuple):
    name: str
    content: bytes


def log_access(user: User | None, recording: Recording, purpose: str, **facts: Any) -> None:
    RecordingAccess.objects.create(recording=recording, at=clock.now(), user=user, purpose=purpose, **facts)


def require_kept(recording: Recording) -> None:
    """Call it under the back office's lock."""
    recording.refresh_from_db()
    if recording.destroyed_at:
        raise Refused("recording_destroyed", _("The recording has been destroyed (rule 5.3)."), status=409)


@back_office_transaction()
def hold_hearing(user: User, request: ListeningRequest, authorised: Sequence[str], applicants: Sequence[str]) -> Sound:
    request.refresh_from_db()
    if request.status != ListeningRequest.Status.ACCEPTED:
        raise Refused("not_accepted", _("An accepted request gives one hearing (rule 5.3)."), status=409)
    problems = {}
    if len(_distinct(authorised)) < 2:
        problems["authorised"] = _("At least two people authorised by the operator must be present (rule 5.3).")
    if request.agent_id and len(_distinct(applicants)) != 2:
        problems["applicants"] = _("Two representatives of the agent must be present (rule 5.3).")
    elif not request.agent_id and len(_distinct(applicants)) != 1:
        problems["applicants"] = _("Name the one employee who asked (rule 5.3).")
    elif _distinct(authorised) & _distinct(applicants):
        problems["applicants"] = _("Nobody can be present in both capacities.")
    if problems:
        raise BadFields(problems)
    request.status = ListeningRequest.Status.HEARD
    request.save()
    return _open(
        user, request.recording, Purpose.HEARING, request=request, present="; ".join([*applicants, *authorised])
    )


@back_office_transaction()
def open_with_witness(user: User, recording: Recording, purpose: str, witness: str, note: str) -> Sound:
    if purpose not in WITNESSED_PURPOSES:
        raise ValueError(f"{purpose!r} is no reason to open a recording without a request")
    if not _distinct([witness]) - _distinct([user.get_username(), user.get_full_name()]):
        raise BadFields({"witness": _("Another person, designated by the operator, must be present (rule 5.3).")})
    return _open(user, recording, purpose, present=witness, note=note)


def _open(user: User, recording: Recording, purpose: str, **facts: Any) -> Sound:
    require_kept(recording)
    try:
        with default_storage.open(recording.stored_as) as file:
            content = file.read()
    except FileNotFoundError:
        content = b""
    if hashlib.sha256(content).hexdigest() != recording.sha256:
        detail = _("The file %s is missing or has been altered. Restore it from a backup.") % recording.stored_as
        raise Refused("recording_damaged", detail, status=409)
    log_access(user, recording, purpose, **facts)
    audit.record(user, "recording.opened", recording, purpose=purpose)
    return Sound(f"recording-{recording.pk}{PurePosixPath(recording.stored_as).suffix}", content)


def _distinct(names: Sequence[str]) -> set[str]:
    return {" ".join(name.casefold().split()) for name in names} - {""}
