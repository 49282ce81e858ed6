"""The watched folders: one for each kind of file, under `MIBGAS_INBOX_DIR`."""

import hashlib
import io
import time
import zipfile
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext_noop

from agents.authorisations import receipts
from agents.authorisations.models import Kind, ReceivedFile
from agents.authorisations.resources import FILES
from common import alerts, clock
from common.errors import Refused
from common.files.sheets import OLD_EXCEL_MARK, ZIP_MARK
from common.locking import back_office_transaction
from common.roles import StaffRole

# Seconds for which a file must have been left alone; longer if it looks cut short.
QUIET_SECONDS, PATIENCE_SECONDS = 10, 120
DRAFT_PREFIXES, DRAFT_SUFFIXES = (".", "~"), (".part", ".filepart", ".partial", ".tmp", ".crdownload")
UNUSABLE = gettext_noop("The watched folder %(folder)s cannot be used: %(cause)s")


def take_arrivals() -> None:
    inbox: Path = settings.INBOX_DIR
    for kind in Kind:
        folder = inbox / kind.value
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Oldest first and none out of turn, because the last word holds.
            for path in _arrivals(folder):
                if not _take(kind, path):
                    break
        except FileNotFoundError:
            continue  # Another worker has just taken it.
        except OSError as error:
            _warn(folder, error)


def _arrivals(folder: Path) -> list[Path]:
    files = (
        path
        for path in folder.iterdir()
        if path.is_file()
        and not path.is_symlink()
        and not path.name.startswith(DRAFT_PREFIXES)
        and not path.name.lower().endswith(DRAFT_SUFFIXES)
    )
    return sorted(files, key=lambda path: (path.stat().st_mtime_ns, path.name))


def _take(kind: Kind, path: Path) -> bool:
    """False if the file may still be on its way in."""
    content, fault = b"", ""
    try:
        with path.open("rb") as file:
            content = receipts.read_within_limit(file)
    except (Refused, PermissionError) as error:
        fault = str(error)
    # Asked after the reading, so that a write during it is seen. A copy can keep an old mtime, but not an old ctime.
    status = path.stat()
    if time.time() - status.st_ctime < (QUIET_SECONDS if _looks_whole(content) else PATIENCE_SECONDS):
        return False
    arrival = hashlib.sha256(ascii((str(path), status.st_ino, status.st_ctime_ns)).encode() + content).hexdigest()
    with back_office_transaction():
        received = ReceivedFile.objects.filter(arrival=arrival).first()
        if received is None:
            reader = FILES[kind](channel=ReceivedFile.Channel.FOLDER, arrival=arrival)
            if fault:
                reader.keep(path.name, content, fault, accepted=False)
            else:
                with suppress(Refused):  # It is kept with its cause, and staff are warned.
                    reader.import_file(io.BytesIO(content), path.name)
            received = reader.received
    _put_away(path, received)
    return True


def _looks_whole(content: bytes) -> bool:
    if content.startswith(ZIP_MARK):
        return zipfile.is_zipfile(io.BytesIO(content))
    return not content.startswith(OLD_EXCEL_MARK) and content.rstrip(b"\0").endswith((b"\n", b"\r"))


def _put_away(path: Path, received: ReceivedFile) -> None:
    shelf = path.parent / ("accepted" if received.accepted else "refused")
    try:
        shelf.mkdir(exist_ok=True)
        path.replace(shelf / f"{received.pk:08}-{path.name[-60:]}")
    except FileNotFoundError:
        pass
    except OSError as error:
        # It will not be taken twice, so those behind it can go ahead.
        _warn(path.parent, error)


def _warn(folder: Path, error: OSError) -> None:
    key = f"rights_folder:{folder.name}:{clock.today()}"
    alerts.alert(StaffRole.OPERATIONS, key, UNUSABLE, folder=folder, cause=error.strerror)
