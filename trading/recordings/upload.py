"""Adds a recording to the log."""

import hashlib
import re
import uuid
from datetime import date, datetime

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from agents.models import Agent
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.models import Recording, RecordingAccess
from trading.recordings.access import log_access

MAX_MEGABYTES = 50
YEARS_KEPT = 5
# How each format begins. A file's name and declared type are the sender's word only.
SIGNATURES = {"wav": rb"RIFF.{4}WAVE", "mp3": rb"ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]", "ogg": rb"OggS", "flac": rb"fLaC"}


def add_recording(user: User, agent: Agent, recorded_at: datetime, speakers: str, file: File) -> Recording:
    if recorded_at > clock.now():
        raise BadFields({"recorded_at": _("This is in the future.")})
    keep_until = _last_day_kept(clock.day_of(recorded_at))
    sound, extension = _checked(file)
    digest = hashlib.sha256(sound).hexdigest()
    # Stored before the lock is taken, since a remote storage may be slow.
    name = default_storage.save(f"recordings/{uuid.uuid4().hex}.{extension}", ContentFile(sound))
    try:
        with back_office_transaction():
            if known := Recording.objects.filter(sha256=digest).first():
                raise Refused("already_logged", _("This file is already in the log: %s.") % known, status=409)
            recording = Recording.objects.create(
                agent=agent,
                recorded_at=recorded_at,
                speakers=speakers,
                stored_as=name,
                size=len(sound),
                sha256=digest,
                keep_until=keep_until,
            )
            log_access(user, recording, RecordingAccess.Purpose.UPLOAD)
            audit.record(user, "recording.added", recording, sha256=digest)
    except Exception:
        default_storage.delete(name)
        raise
    return recording


def _checked(file: File) -> tuple[bytes, str]:
    sound = file.read(MAX_MEGABYTES * 2**20 + 1)
    if len(sound) > MAX_MEGABYTES * 2**20:
        raise BadFields({"file": _("The file is larger than %d MB. Compress or split it.") % MAX_MEGABYTES})
    for extension, signature in SIGNATURES.items():
        if re.match(signature, sound, re.DOTALL):
            return sound, extension
    raise BadFields({"file": _("This is not a WAV, MP3, Ogg or FLAC file.")})


def _last_day_kept(recorded_on: date) -> date:
    leap_day = (recorded_on.month, recorded_on.day) == (2, 29)
    return recorded_on.replace(year=recorded_on.year + YEARS_KEPT, day=28 if leap_day else recorded_on.day)
