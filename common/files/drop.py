"""Leaving a file in a folder that another program watches."""

import os
import tempfile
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
