"""Leaving a file where another program or process may look at any moment."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path


def drop_file(path: Path, content: bytes) -> None:
    """It appears whole or not at all, and is on disk when this returns."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)


def write_once(path: Path, content: bytes) -> None:
    """Of processes that race to write the file, the first wins, and none sees half of it."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft, suppress(FileExistsError):
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, path)
