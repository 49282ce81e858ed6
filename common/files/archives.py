"""ZIP files that are sent while they are made."""

import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, cast

from common import clock


class _Pipe:
    """It cannot seek, so `zipfile` writes each member's sizes after it and never goes back."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []

    def write(self, data: bytes) -> int:
        self._parts.append(data)
        return len(data)

    def flush(self) -> None:
        pass

    def drain(self) -> bytes:
        parts, self._parts = self._parts, []
        return b"".join(parts)


def zip_chunks(files: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    """A chunk for each named file, then the directory. Only one file is held at a time."""
    pipe, made_at = _Pipe(), clock.now().timetuple()[:6]
    with zipfile.ZipFile(cast(IO[bytes], pipe), "w") as archive:
        for name, content in files:
            # Deflated, because some readers refuse a stored member whose size comes after it.
            archive.writestr(zipfile.ZipInfo(name, made_at), content, zipfile.ZIP_DEFLATED)
            yield pipe.drain()
    yield pipe.drain()
