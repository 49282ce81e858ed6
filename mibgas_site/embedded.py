"""What stands in for Redis: a broker and a cache in the data folder."""

import os
import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from django.core.cache.backends.filebased import FileBasedCache
from kombu.transport import filesystem
from kombu.utils import json

LONGEST_WAIT_SECONDS = 0.25


class Cache(FileBasedCache):
    def _createdir(self) -> None:
        # Django's checks open every cache, and they must not make a data folder.
        if Path(self._dir).parent.is_dir():  # type: ignore[attr-defined]
            super()._createdir()  # type: ignore[misc]


class Channel(filesystem.Channel):
    """Kombu's own lets a worker take a message that is still being written, and the worker then dies of it."""

    # Without fanout no routing table is shared on disk; tasks go straight to their queue.
    supports_fanout = False

    def _put(self, queue: str, message: dict[str, Any], **kwargs: Any) -> None:  # type: ignore[override]
        folder = Path(self.data_folder_out)
        folder.mkdir(exist_ok=True)
        draft = folder / f"{time.time_ns()}_{uuid.uuid4()}.draft"
        try:
            draft.write_text(json.dumps(message))
            draft.rename(draft.with_suffix(f".{queue}.msg"))
        finally:
            # A full disk would leave an empty draft for every job that beat tried to send.
            draft.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> dict[str, Any]:
        for path in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            try:
                text = path.read_text()
                os.remove(path)
                return json.loads(text)
            except (FileNotFoundError, ValueError):
                # Another worker took it, or a power cut emptied it. Beat will send the job again.
                continue
        raise Empty

    def _size(self, queue: str) -> int:
        return len(list(Path(self.data_folder_in).glob(f"*.{queue}.msg")))


class Transport(filesystem.Transport):
    Channel = Channel
    polling_interval = 0.05

    def drain_events(self, connection: Any, timeout: float | None = None, **options: Any) -> None:
        # A worker notices a request to stop only between these waits, and would ask for two seconds each.
        super().drain_events(connection, timeout=timeout and min(timeout, LONGEST_WAIT_SECONDS))
