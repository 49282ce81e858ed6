"""An instance's folders: each host's own, and the one with keys and documents, which all its hosts share."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def default_data_dir(name: str = "live") -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "mibgas" / name


def shared_dir(text: str) -> Path | None:
    """It is never created: a share that is not mounted would be replaced by a local folder, with new keys."""
    if not text:
        return None
    if not os.path.isdir(text):
        raise ImproperlyConfigured(f"MIBGAS_SHARED_DIR is {text}, which is not a folder. Mount it or create it.")
    return Path(text).resolve()


def create_data_dir(data_dir: Path) -> Path:
    data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    return data_dir


def secret_key(data_dir: Path) -> str:
    """The instance's key, made on first use. Of processes that race to make it, the first wins."""
    path = data_dir / "secret-key"
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=create_data_dir(data_dir)) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.link(draft.name, path)
        return path.read_text()
    except OSError as error:
        raise ImproperlyConfigured(f"{data_dir} cannot be the data folder: {error.strerror}.") from error


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step, readable by its owner alone."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent, encoding="utf-8", delete=False) as draft:
        draft.write(text)
    os.replace(draft.name, path)
