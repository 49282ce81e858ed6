"""A backup as a file: a ZIP archive whose manifest lists every other member with its size and SHA-256."""

import hashlib
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO, Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import msgspec

from common.errors import Refused
from mibgas_site.backup import files, schema
from mibgas_site.backup.tables import Contents

FORMAT = 1
MANIFEST = "manifest.json"
TABLES = "tables"
LARGEST_MANIFEST_BYTES = 256 * 2**20
CHUNK_BYTES = 2**20

Kind = Literal["backup", "test_copy"]


class Member(msgspec.Struct):
    size: int
    sha256: str


class Versioned(msgspec.Struct):
    """All that every format has in common."""

    format: int


class Manifest(Versioned):
    kind: Kind
    made_at: datetime
    database: Contents
    members: dict[str, Member] = {}


def write(path: Path, manifest: Manifest, sources: Iterable[tuple[str, Path]]) -> str:
    """It appears whole or not at all, for its owner alone. Fills in the manifest's members; returns the SHA-256."""
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".backup-")
    try:
        with os.fdopen(handle, "w+b") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as zipped:
                for name, source in sources:
                    if member := _add(zipped, name, source):
                        manifest.members[name] = member
                zipped.writestr(MANIFEST, msgspec.json.encode(manifest))
            file.flush()
            os.fsync(file.fileno())
            file.seek(0)
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    _sync(path.parent)
    return checksum


def verify(path: Path, room: int | None = None) -> Manifest:
    """Reads it all and writes nothing. With `room`, refuses one that would unpack to more bytes than that."""
    with _opened(path) as zipped:
        manifest = _manifest(zipped)
        size = sum(member.size for member in manifest.members.values())
        if room is not None and size > room:
            raise Refused("no_room", f"{path} unpacks to {size:,} bytes, and the disk has room for {room:,}.")
        for name, member in manifest.members.items():
            _extract(zipped, name, member, None)
    return manifest


def unpack(path: Path, manifest: Manifest, folder: Path) -> None:
    """As plain private files, whatever modes or links the archive states."""
    with _opened(path) as zipped:
        for name, member in manifest.members.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with open(folder / name, "xb", opener=lambda file, flags: os.open(file, flags, 0o600)) as target:
                _extract(zipped, name, member, target)
                target.flush()
                os.fsync(target.fileno())


def free_bytes(folder: Path) -> int:
    return shutil.disk_usage(next(each for each in (folder, *folder.parents) if each.exists())).free


def _add(zipped: ZipFile, name: str, source: Path) -> Member | None:
    try:
        content = source.open("rb")
    except FileNotFoundError:
        # Collected from the outbox, or destroyed at the end of its term, since it was listed.
        return None
    with content, zipped.open(name, "w", force_zip64=True) as target:
        return _copy(content, target)


def _extract(zipped: ZipFile, name: str, expected: Member, target: IO[bytes] | None) -> None:
    with zipped.open(name) as content:
        if _copy(content, target) != expected:
            raise BadZipFile(f"{name!r} does not match its checksum")


def _copy(source: IO[bytes], target: IO[bytes] | None) -> Member:
    digest, size = hashlib.sha256(), 0
    while chunk := source.read(CHUNK_BYTES):
        digest.update(chunk)
        size += len(chunk)
        if target:
            target.write(chunk)
    return Member(size, digest.hexdigest())


@contextmanager
def _opened(path: Path) -> Iterator[ZipFile]:
    # The last four are what `zipfile` raises for headers that make no sense.
    damage = (BadZipFile, zlib.error, msgspec.DecodeError, EOFError, RuntimeError, ValueError, OverflowError)
    with path.open("rb") as file:
        try:
            with ZipFile(file) as zipped:
                yield zipped
        except damage as error:
            raise Refused("bad_backup", f"{path} is damaged, or is not a backup: {error}.") from error


def _manifest(zipped: ZipFile) -> Manifest:
    sizes = {each.filename: each.file_size for each in zipped.infolist()}
    if any(each.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or each.header_offset < 0 for each in zipped.filelist):
        raise BadZipFile("its members are not stored as a backup's are")
    if not 0 < sizes.pop(MANIFEST, 0) <= LARGEST_MANIFEST_BYTES:
        raise BadZipFile("its manifest is missing or too large")
    with zipped.open(MANIFEST) as file:
        text = file.read(LARGEST_MANIFEST_BYTES)
    if (version := msgspec.json.decode(text, type=Versioned).format) != FORMAT:
        detail = f"This backup has format {version}, and this release reads format {FORMAT}."
        raise Refused("later_release", f"{detail} Restore it with the release that made it, or a later one.")
    manifest = msgspec.json.decode(text, type=Manifest)
    if sizes != {name: member.size for name, member in manifest.members.items()}:
        raise BadZipFile("its members are not those that its manifest lists")
    for name in manifest.members:
        if not (re.fullmatch(rf"{TABLES}/\w{{1,200}}\.jsonl\.gz", name, re.ASCII) or files.place_of(name)):
            raise BadZipFile(f"{name!r} has no place in an instance")
    schema.require_known(manifest.database.migrations)
    return manifest


def _sync(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
