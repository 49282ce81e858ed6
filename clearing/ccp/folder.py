"""The folder in which the CCP leaves its documents, one for each link."""

import time
from pathlib import Path

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from clearing.ccp import documents, incoming
from clearing.ccp.models import CcpLink
from common import alerts, clock
from common.errors import BadInput, Refused
from common.roles import StaffRole

# JSON that is cut short cannot be read, so a file that cannot be read may still be on its way in.
PATIENCE_SECONDS = 60
RUN_SECONDS = 2
REFUSED = gettext_noop("The CCP's file “%(name)s” was refused: %(cause)s")
UNUSABLE = gettext_noop("The watched folder %(folder)s cannot be used: %(cause)s")


def take_arrivals() -> None:
    for link in CcpLink.objects.all():
        folder, deadline = link.incoming_folder, time.monotonic() + RUN_SECONDS
        try:
            folder.mkdir(parents=True, exist_ok=True)
            for path in _arrivals(folder):
                if not _take(link, path) or time.monotonic() > deadline:
                    break
        except FileNotFoundError:
            continue  # Another worker has just taken it.
        except OSError as error:
            key = f"ccp_folder:{link.pk}:{clock.today()}"
            alerts.alert(StaffRole.OPERATIONS, key, UNUSABLE, folder=folder, cause=error.strerror)


def _arrivals(folder: Path) -> list[Path]:
    """Oldest first, because a day's last list holds."""
    named = (path for path in folder.iterdir() if path.suffix.lower() == ".json" and not path.name.startswith("."))
    files = (path for path in named if path.is_file() and not path.is_symlink())
    return sorted(files, key=lambda path: (path.stat().st_mtime_ns, path.name))


def _take(link: CcpLink, path: Path) -> bool:
    """False if the file may still be on its way in."""
    document, shelf = None, "accepted"
    try:
        with path.open("rb") as file:
            document = documents.read_file(file)
        if document.segment != link.segment:
            raise BadInput(_("It is for the segment “%s”.") % document.segment)
        incoming.take(None, document)
    except (Refused, PermissionError) as error:
        status = path.stat()
        if document is None and time.time() - status.st_ctime < PATIENCE_SECONDS:
            return False
        key, shelf = f"ccp_file:{status.st_ino}:{status.st_ctime_ns}", "refused"
        name = path.name.encode(errors="replace").decode()
        alerts.alert(StaffRole.OPERATIONS, key, REFUSED, name=name, cause=error)
    (path.parent / shelf).mkdir(exist_ok=True)
    path.replace(path.parent / shelf / f"{time.time_ns()}-{path.name[-50:]}")
    return True
