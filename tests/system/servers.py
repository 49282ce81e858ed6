"""Throwaway PostgreSQL and Redis servers on loopback.

`python -m tests.system.servers COMMAND…` runs a command with DATABASE_URL and REDIS_URL pointing at such servers.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, what, seconds=60, ignoring=()):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except ignoring:
            pass
        time.sleep(0.1)
    raise TimeoutError(f"waited {seconds} s for {what}")


def find_initdb():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return shutil.which("initdb") or (str(debian[-1]) if debian else None)


class Server:
    """A process that can be stopped and started again on the same port and folder. `with` starts and removes it."""

    stop_signal = signal.SIGTERM

    def __init__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="mibgas-server-"))
        self.process = None
        self.run_as = {}

    def __enter__(self):
        try:
            self.create()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def create(self):
        pass

    def start(self):
        """Returns once the server answers."""
        with (self.folder / "server.log").open("ab") as log:
            self.process = subprocess.Popen(self.command(), stdout=log, stderr=log, **self.run_as)
        self.wait_until_ready()

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait()

    def kill(self):
        self.process.kill()
        self.process.wait()


class PostgreSQL(Server):
    """An empty database at `url`; or, given `copy_of`, a streaming standby of that server, named `standby`."""

    stop_signal = signal.SIGINT

    def __init__(self, copy_of=None):
        super().__init__()
        self.copy_of = copy_of
        self.data = self.folder / "data"
        self.url = f"postgres://mibgas@127.0.0.1:{self.port}/postgres"
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(self.folder, "nobody")
            self.run_as = {"user": "nobody", "cwd": self.folder}

    @staticmethod
    def program(name):
        return Path(find_initdb()).resolve().parent / name

    def create(self):
        if self.copy_of:
            source = f"--dbname={self.copy_of.url}?application_name=standby"
            command = [self.program("pg_basebackup"), source, "--write-recovery-conf", "--checkpoint=fast"]
        else:
            command = [self.program("initdb"), "--username=mibgas", "--auth=trust", "--encoding=UTF8", "--no-locale"]
        subprocess.run([*command, "--no-sync", "-D", self.data], check=True, capture_output=True, **self.run_as)

    def command(self):
        listening = ["-h", "127.0.0.1", "-p", str(self.port), "-k", self.folder]
        return [self.program("postgres"), "-D", self.data, *listening, "-F"]

    def wait_until_ready(self):
        wait_for(lambda: psycopg.connect(self.url), "PostgreSQL", ignoring=psycopg.OperationalError).close()

    def kill(self):
        """SIGKILL for the server and all its backends, as in a power cut."""
        pid = self.process.pid
        self.process.send_signal(signal.SIGSTOP)  # So that it forks no more.
        children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, text=True, check=False)
        for child in children.stdout.split():
            with suppress(ProcessLookupError):
                os.kill(int(child), signal.SIGKILL)
        super().kill()


class Redis(Server):
    """Keeps nothing over a restart."""

    def __init__(self):
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--dir", self.folder, "--save", ""]

    def wait_until_ready(self):
        with redis.Redis.from_url(self.url) as client:
            wait_for(client.ping, "Redis", ignoring=redis.ConnectionError)


@contextmanager
def postgresql():
    """Yields the address of an empty database."""
    with PostgreSQL() as server:
        yield server.url


@contextmanager
def redis_server():
    with Redis() as server:
        yield server.url


if __name__ == "__main__":
    with postgresql() as database_url, redis_server() as redis_url:
        variables = {"DATABASE_URL": database_url, "REDIS_URL": redis_url}
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | variables))
