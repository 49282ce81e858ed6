"""Keeps the web server, the workers and beat running until told to stop."""

import http.client
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from types import FrameType

from django.conf import settings
from django.db import connections

from mibgas_site.processes.child import HOST, NAMES, STOP_SECONDS

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1
FIRST_PAUSE_SECONDS = 0.5
LONGEST_PAUSE_SECONDS = 15
STEADY_SECONDS = 30
LOOPBACK_OF_ANY = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class Child:
    def __init__(self, name: str, host: str, port: int, environment: Mapping[str, str]) -> None:
        self.name = name
        # -P keeps the current directory, which may hold anything, off the import path.
        self._command = [sys.executable, "-P", "-m", "mibgas_site.processes.child", name, str(port), host]
        self._environment = environment
        self._process: subprocess.Popen[bytes] | None = None
        self._start_at = 0.0
        self._pause_seconds = FIRST_PAUSE_SECONDS

    def keep_running(self) -> None:
        now = time.monotonic()
        if self._process is None:
            if now >= self._start_at:
                self._start()
        elif (status := self._process.poll()) is not None:
            self.end(deadline=now)
            if now - self._start_at > STEADY_SECONDS:
                self._pause_seconds = FIRST_PAUSE_SECONDS
            logger.error("%s ended with status %s; starting it again in %s s", self.name, status, self._pause_seconds)
            self._start_at = now + self._pause_seconds
            self._pause_seconds = min(2 * self._pause_seconds, LONGEST_PAUSE_SECONDS)

    def ask_to_stop(self) -> None:
        if self._process is not None:
            self._process.terminate()

    def end(self, deadline: float) -> None:
        """Wait until the deadline, then kill what is left of the process and of any that it started."""
        if self._process is None:
            return
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(max(0, deadline - time.monotonic()))
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._process = None

    def _start(self) -> None:
        # In a session of its own, so that Ctrl-C reaches the supervisor alone.
        self._process = subprocess.Popen(
            self._command, stdin=subprocess.PIPE, stdout=sys.stderr, env=self._environment, start_new_session=True
        )
        self._start_at = time.monotonic()
        logger.info("Started %s as process %s", self.name, self._process.pid)


def supervise(
    port: int, on_answering: Callable[[str], None], host: str = HOST, names: tuple[str, ...] = NAMES, **variables: str
) -> None:
    """Run until a signal to stop. `variables` go to each child.

    `on_answering` is called once, with the address, if the web server is among `names`.
    """
    stop_signals: list[int] = []

    def note_signal(number: int, frame: FrameType | None) -> None:
        stop_signals.append(number)

    signal.signal(signal.SIGINT, note_signal)
    signal.signal(signal.SIGTERM, note_signal)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
        signal.signal(signal.SIGHUP, note_signal)

    connections.close_all()
    children = [Child(name, host, port, _child_environment() | variables) for name in names]
    reached_at = LOOPBACK_OF_ANY.get(host, host)
    awaiting_web = "web" in names
    try:
        while not stop_signals:
            for child in children:
                child.keep_running()
            if awaiting_web and _answers(reached_at, port):
                awaiting_web = False
                on_answering(f"http://[{reached_at}]:{port}" if ":" in host else f"http://{reached_at}:{port}")
            time.sleep(POLL_SECONDS)
    finally:
        logger.info("Stopping")
        for child in children:
            child.ask_to_stop()
        deadline = time.monotonic() + STOP_SECONDS
        for child in children:
            child.end(deadline)


def _child_environment() -> dict[str, str]:
    import_path = [str(settings.PACKAGE_DIR.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "MIBGAS_DATA_DIR": str(settings.DATA_DIR), "PYTHONPATH": os.pathsep.join(import_path)}


def _answers(host: str, port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=2)) as connection:
            connection.request("GET", "/", headers={"Host": HOST})
            connection.getresponse().read()
    except (OSError, http.client.HTTPException):
        return False
    return True
