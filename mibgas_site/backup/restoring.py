"""Putting a backup in the place of an instance. It is built aside, so a failure leaves what was there."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from common import audit, revision
from common.errors import Refused
from common.models import Instance
from mibgas_site import database
from mibgas_site.backup import archive, files, in_use, tables


def restore(path: Path, *, overwrite: bool) -> tuple[archive.Manifest, Path | None]:
    """Returns what was restored, and the folder that keeps the files which it replaced, if there were any."""
    manifest = archive.verify(path, room=archive.free_bytes(settings.DATA_DIR))
    try:
        with in_use.alone():
            occupied = _require_room(manifest, overwrite)
            with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix=".restore-") as folder:
                staging = Path(folder)
                archive.unpack(path, manifest, staging)
                aside = settings.DATA_DIR / f"replaced-{timezone.now():%Y%m%dT%H%M%S}" if occupied else staging / "old"
                _replace(staging, manifest, aside)
    except OSError as error:
        raise Refused("not_restored", f"Nothing was restored: {error}.") from error
    return manifest, aside if aside.exists() else None


def _require_room(manifest: archive.Manifest, overwrite: bool) -> bool:
    """Whether there is an instance to replace. A secret key alone is none: loading the settings makes one."""
    if connection.vendor == "sqlite":
        has_database = _sqlite_file().exists() and _sqlite_file().stat().st_size > 0
    else:
        has_database = bool(connection.introspection.table_names())
    own = (path for name, path in files.present() if name != files.SECRET_KEY and not path.match(files.SIGNING_KEYS))
    found = database.describe() if has_database else next(own, None)
    if found and not overwrite:
        raise Refused("not_empty", f"There is an instance here already ({found}). To replace it, add --overwrite.")
    if has_database and manifest.kind == "test_copy" and database.stored_mode() == Instance.Mode.LIVE:
        raise Refused("live_database", "This is a test copy, and it never replaces a live instance.")
    return bool(found)


def _replace(staging: Path, manifest: archive.Manifest, aside: Path) -> None:
    places = files.folders() | files.single_files()
    places |= {each.name: settings.SHARED_DIR / each.name for each in staging.glob(files.SIGNING_KEYS)}
    with ExitStack() as undo:
        with ExitStack() as stack:
            if connection.vendor == "postgresql":
                stack.enter_context(transaction.atomic())
                _drop_tables()
            else:
                # Last, so that a database is never found without its documents.
                name = _sqlite_file().name
                places |= {f"{name}{end}": Path(f"{_sqlite_file()}{end}") for end in ("-wal", "-shm", "")}
            with _instance_in(staging):
                tables.load(staging / archive.TABLES, manifest.database)
                revision.expire()
                audit.record(None, f"{manifest.kind}.restored", made_at=manifest.made_at.isoformat())
            for name, place in places.items():
                _move(place, aside / name, undo)
                _move(staging / name, place, undo)
        undo.pop_all()


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    if source.is_dir():
        # The folder itself stays: it may be a mount, a link, or watched by another program.
        for each in list(source.iterdir()):
            _move(each, target / each.name, undo)
    elif source.exists():
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            shutil.move(source, target)
        except OSError:
            # Between disks a move is a copy, which a full disk leaves unfinished.
            with suppress(OSError):
                target.unlink()
            raise
        undo.callback(shutil.move, target, source)


@contextmanager
def _instance_in(staging: Path) -> Iterator[None]:
    """Migrations work on the default database and the settings' folders, so those lead to the staged ones."""
    # Only a test copy comes without a mode of its own.
    staged = {"SHARED_DIR": staging, "NEW_INSTANCE_MODE": Instance.Mode.TEST}
    usual, usual_database = {name: getattr(settings, name) for name in staged}, connection.settings_dict["NAME"]
    for name, value in staged.items():
        setattr(settings, name, value)
    if connection.vendor == "sqlite":
        _switch_sqlite(staging / _sqlite_file().name)
    try:
        yield
    except DatabaseError as error:
        raise Refused("not_restored", f"Nothing was restored: {str(error).strip()}.") from error
    finally:
        if connection.vendor == "sqlite":
            _switch_sqlite(usual_database)
        for name, value in usual.items():
            setattr(settings, name, value)


def _switch_sqlite(path: Path) -> None:
    connection.close()
    connection.settings_dict["NAME"] = path


def _sqlite_file() -> Path:
    return Path(connection.settings_dict["NAME"])


def _drop_tables() -> None:
    if names := connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute(f"DROP TABLE {', '.join(map(connection.ops.quote_name, names))} CASCADE")
