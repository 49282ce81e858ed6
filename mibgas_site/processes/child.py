"""One supervised process: `python -m mibgas_site.processes.child NAME PORT [HOST]`."""

import os
import signal
import sys
import threading
import time
import warnings

HOST = "127.0.0.1"
NAMES = ("web", "sessions-worker", "office-worker", "batch-worker", "beat")
STOP_SECONDS = 8
WEB_THREADS = 8


def web_processes() -> int:
    if text := os.environ.get("MIBGAS_WEB_PROCESSES"):
        if not (text.isascii() and text.isdigit() and int(text) > 0):
            raise ValueError(f"MIBGAS_WEB_PROCESSES is {text!r}; it must be a whole number, 1 or more.")
        return int(text)
    # SQLite's waiting writers sleep, so there a second process only makes the slowest answers slower.
    return min(os.cpu_count() or 1, 4) if os.environ.get("DATABASE_URL") else 1


def _run_web(host: str, port: int) -> None:
    from granian import Granian
    from granian.constants import HTTPModes, Interfaces
    from granian.log import LogLevels

    Granian(
        "mibgas_site.wsgi:application",
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=web_processes(),
        blocking_threads=WEB_THREADS,
        workers_kill_timeout=STOP_SECONDS // 2,
        log_level=LogLevels.error,
    ).serve()


def _run_worker(queue: str) -> None:
    from celery.exceptions import SecurityWarning

    from mibgas_site.celery import app

    # Its advice to root, the option --uid, is not one that `serve` has.
    warnings.simplefilter("ignore", SecurityWarning)
    # Tasks run in this very process, which keeps its order books in memory between them.
    alone = ["--pool=solo", "--without-mingle", "--without-gossip", "--without-heartbeat"]
    app.start(["--quiet", "worker", f"--queues={queue}", f"--hostname={queue}@%h", *alone])


def _run_beat() -> None:
    from mibgas_site.celery import app

    app.start(["--quiet", "beat"])


def _stop_with_supervisor() -> None:
    """Standard input is a pipe that only the supervisor holds, so it closes however the supervisor ends."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(STOP_SECONDS)
    os.killpg(os.getpid(), signal.SIGKILL)


def main(name: str, port: str, host: str = HOST) -> None:
    threading.Thread(target=_stop_with_supervisor, daemon=True).start()
    if name == "web":
        _run_web(host, int(port))
    elif name == "beat":
        _run_beat()
    else:
        _run_worker(name.removesuffix("-worker"))


if __name__ == "__main__":
    main(*sys.argv[1:])
