"""The files that belong to an instance. Each has one name in a backup, whichever folder holds it on a host."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from django.conf import settings

from invoicing.signing import example_key

SECRET_KEY = "secret-key"
# `settings.env` is left out on purpose: a copy that had it would use the original's database.
KEYS = (SECRET_KEY, "client-ca.key", example_key.KEY_FILE, example_key.AUTHORITY_FILE)
SIGNING_KEYS = "signing-*.p12"


def folders() -> dict[str, Path]:
    return {"files": Path(settings.MEDIA_ROOT), "outbox": settings.OUTBOX_DIR, "venues": settings.SHARED_DIR / "venues"}


def single_files() -> dict[str, Path]:
    return {name: settings.SHARED_DIR / name for name in KEYS} | {"demo-access.json": settings.DEMO_ACCESS_FILE}


def place_of(name: str) -> Path | None:
    """None for a name that no instance has, such as one that leads out of its folders."""
    first, *rest = parts = name.split("/")
    if "\0" in name or any(not part or part.startswith(".") or len(part.encode()) > 255 for part in parts):
        return None
    if rest:
        return folders()[first].joinpath(*rest) if first in folders() else None
    return settings.SHARED_DIR / name if fnmatchcase(name, SIGNING_KEYS) else single_files().get(name)


def present() -> Iterator[tuple[str, Path]]:
    """By name. Hidden files are drafts that are still being written."""
    yield from ((name, path) for name, path in single_files().items() if path.is_file())
    yield from ((path.name, path) for path in sorted(settings.SHARED_DIR.glob(SIGNING_KEYS)))
    for name, folder in folders().items():
        yield from _below(name, folder)


def _below(name: str, folder: Path) -> Iterator[tuple[str, Path]]:
    # Not `rglob`, which passes over a folder that it may not read, and would leave a gap in a backup unnoticed.
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except FileNotFoundError:
        return
    for path in paths:
        if path.is_dir():
            yield from _below(f"{name}/{path.name}", path)
        elif path.is_file():
            yield f"{name}/{path.name}", path
