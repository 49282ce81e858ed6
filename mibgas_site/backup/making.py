"""Writing a backup, or a test copy, of a running instance."""

import tempfile
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from common import audit
from common.errors import Refused
from common.models import User
from mibgas_site import database
from mibgas_site.backup import archive, files, tables

NO_MAILBOX = "office@agent.example"
# Only what is named here leaves the live instance, so a new table stays behind until someone decides otherwise.
FOR_TESTING: tables.Selection = {
    "agents_agent": {"email": NO_MAILBOX, "invoicing_email": "", "iban": ""},
    "agents_intermediary": {"email": NO_MAILBOX},
    "agents_power": {"document_id": None},
    "agents_segmentadmission": {},
    "agents_portfolio": {},
    "agents_authorisation": {},
    "agents_ccpstatus": {},
    "agents_listinuse": {},
    "agents_ratelimit": {},
    "products_contract": {},
    "products_calendarchange": {},
    "products_horizonchange": {},
    "products_extendedday": {},
    "products_limitchange": {},
    "products_instrument": {},
    "products_addedfamily": {},
    "products_thresholdset": {},
    "products_segmentswitch": {},
    "invoicing_fee": {},
    "invoicing_vatrate": {},
}


def back_up(user: User | None, path: Path) -> str:
    """Returns the file's SHA-256."""
    # Files are listed after the tables are read. Each is stored before the row that names it, so none is missed.
    checksum = _write(path, "backup", None, files.present())
    # A backup comes before an upgrade, when today's code cannot rely on the audit trail's table.
    if not database.is_outdated():
        audit.record(user, "backup.made", file=path.name, sha256=checksum)
    return checksum


def make_test_copy(user: User | None, path: Path) -> str:
    """The agents and products alone. With no row that says it is live, it can only become a test instance."""
    venues = ((name, source) for name, source in files.present() if name.startswith("venues/"))
    checksum = _write(path, "test_copy", FOR_TESTING, venues)
    audit.record(user, "test_copy.made", file=path.name, sha256=checksum)
    return checksum


def _write(path: Path, kind: archive.Kind, only: tables.Selection | None, others: Iterable[tuple[str, Path]]) -> str:
    _require_place(path)
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
            made_at = timezone.now()
            manifest = archive.Manifest(archive.FORMAT, kind, made_at, tables.dump(Path(folder), only=only))
            dumped = [(f"{archive.TABLES}/{each.name}", each) for each in sorted(Path(folder).iterdir())]
            return archive.write(path, manifest, chain(dumped, others))
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        raise Refused("not_written", f"{path} was not written. {cause}.") from error


def _require_place(path: Path) -> None:
    target = path.resolve()
    if not target.parent.is_dir():
        raise Refused("no_folder", f"There is no folder {path.parent}.")
    if target.exists() and not target.is_file():
        raise Refused("not_a_file", f"{path} is not a file.")
    among_documents = any(target.is_relative_to(folder) for folder in files.folders().values())
    beside_keys = target.parent in (settings.DATA_DIR, settings.SHARED_DIR) and target.exists()
    if among_documents or beside_keys:
        raise Refused("own_file", f"{path} is among the instance's own files. Choose another folder.")
