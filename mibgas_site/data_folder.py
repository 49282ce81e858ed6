"""The folder that holds an instance's embedded database, keys and files."""

import os
import secrets
import tempfile
from pathlib import Path


def default_data_dir(name: str = "live") -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "mibgas" / name


def secret_key(data_dir: Path) -> str:
    """The instance's key, made on first use. Of processes that race to make it, the first wins."""
    path = data_dir / "secret-key"
    if not path.exists():
        data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=data_dir) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
