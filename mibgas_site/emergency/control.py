"""What a switch-over does to a PostgreSQL server, as a superuser. Each step is safe to repeat."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from common.errors import Refused
from mibgas_site.emergency.servers import Server

SWITCH_LOCK = int.from_bytes(b"switch")
SETTLE_SECONDS = 30
END_SESSIONS = """
    SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()
        AND backend_start < %s"""


@contextmanager
def sole_control(server: Server) -> Iterator[None]:
    with server.connect() as holder:
        if holder.execute("SHOW is_superuser").fetchone() != ("on",):
            raise Refused("not_superuser", "A switch-over needs a PostgreSQL superuser. Name one with --admin.")
        if holder.execute("SELECT pg_try_advisory_lock(%s)", [SWITCH_LOCK]).fetchone() != (True,):
            raise Refused("under_way", f"Another switch-over to {server} is under way.")
        yield


def bar_writes(server: Server) -> None:
    """It outlasts a restart."""
    _configure(server, "default_transaction_read_only", "on")


def allow_writes(server: Server) -> None:
    _configure(server, "default_transaction_read_only", "off")


def fence(server: Server) -> None:
    bar_writes(server)
    # A transaction that began earlier could still write.
    (barred_at,) = server.ask("SELECT now()")
    _wait(lambda: server.ask(END_SESSIONS, barred_at) == (0,), f"the sessions on {server} to end")


def is_streaming(standby: Server) -> bool:
    return standby.ask("SELECT status FROM pg_stat_wal_receiver") == ("streaming",)


def wait_for_replay(standby: Server, fenced: Server, seconds: int) -> None:
    (end,) = fenced.ask("SELECT pg_current_wal_flush_lsn()::text")
    standby.ask("SELECT pg_wal_replay_resume() WHERE pg_is_wal_replay_paused()")
    replayed = "SELECT pg_last_wal_replay_lsn() >= %s::pg_lsn"
    _wait(lambda: standby.ask(replayed, end) == (True,), f"{standby} to replay all that {fenced} wrote", seconds)


def promote(standby: Server, seconds: int) -> None:
    """PostgreSQL first replays all that the standby has received."""
    standby.ask("SELECT pg_promote(wait => false) WHERE pg_is_in_recovery()")
    _wait(lambda: not standby.state().is_standby, f"{standby} to finish its replay and be promoted", seconds)


def commit_alone(server: Server) -> None:
    """A copy inherits its primary's setting, and would wait for ever for a standby of its own."""
    _configure(server, "synchronous_standby_names", "")


def _configure(server: Server, name: str, value: str) -> None:
    server.ask(f"ALTER SYSTEM SET {name} = '{value}'")
    server.ask("SELECT pg_reload_conf()")
    _wait(lambda: server.ask(f"SHOW {name}") == (value,), f"{server} to take {name} = '{value}'")


def _wait(condition: Callable[[], bool], what: str, seconds: int = SETTLE_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise Refused("timed_out", f"Waited {seconds} s for {what}. Run the command again to go on.")
        time.sleep(0.1)
