"""A small market on a real instance: four agents' programs, and a clock to move."""

import http.client
import json
import os
import signal
import sqlite3
import time
from contextlib import closing, contextmanager
from datetime import UTC, date, datetime, timedelta

import psycopg

from tests.factories import market_time
from tests.system.harness import is_running
from tests.system.servers import wait_for

PRODUCT = "GMES 2702"
SEED = """
import json
from agents.tokens import issue_token
from common import clock_moves
from tests.factories import make_agent, make_agent_user, market_time

clock_moves.start_at(market_time("2026-11-09 07:00"))
agents = [make_agent() for _ in range(4)]
print(json.dumps([issue_token(None, make_agent_user(agent), agent) for agent in agents]))
"""


class Client:
    """An agent's program: it sends a request again until it has an answer."""

    def __init__(self, instance, token):
        self.instance = instance
        self.token = token
        self.unanswered = 0

    def send(self, method, path, body=None):
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline:
            try:
                response, content = self.instance.exchange(method, f"/api/v1/{path}", body, self.token)
            except (OSError, http.client.HTTPException):
                self.unanswered += 1
                time.sleep(0.1)
                continue
            if response.status != 429:
                return response.status, content
            time.sleep(float(response.headers["Retry-After"]))
        raise TimeoutError(f"no answer to {method} {path}")

    def place(self, ref, side, quantity, price):
        order = {"ref": ref, "product": PRODUCT, "side": side, "quantity": quantity, "price": price, "confirm": True}
        status, receipt = self.send("POST", "orders/", order)
        assert status in (200, 201), receipt
        return receipt["id"]


class Market:
    def __init__(self, instance, *serve_arguments, seed=SEED):
        self.instance = instance
        self.clients = [Client(instance, token) for token in json.loads(instance.evaluate(seed))]
        self._days = (date(2026, 11, day) for day in range(9, 14))
        self.day = None
        instance.start("serve", *serve_arguments)

    def query(self, statement):
        if url := self.instance.environment.get("DATABASE_URL"):
            database = psycopg.connect(url, autocommit=True)
        else:
            database = sqlite3.connect(self.instance.data_dir / "mibgas.sqlite3", timeout=60, isolation_level=None)
        with closing(database):
            cursor = database.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def begin_a_day(self, at):
        self.day = next(self._days)
        self.move_clock(at)

    def move_clock(self, to):
        """As `clock_moves` does, without the seconds that starting a command takes."""
        offset = (market_time(f"{self.day} {to}") - datetime.now(UTC)) // timedelta(microseconds=1)
        self.query(f"UPDATE common_instance SET clock_offset_microseconds = {offset}")

    def phases(self):
        """Of the books that are still listed."""
        return {phase for (phase,) in self.query("SELECT phase FROM trading_book WHERE next_step_at IS NOT NULL")}

    def wait_for_phase(self, phase):
        """Until the worker has brought every book there, and published the prices."""
        prices_due = "SELECT id FROM trading_session WHERE prices_due"
        wait_for(lambda: self.phases() == {phase} and not self.query(prices_due), f"phase {phase}", seconds=120)

    def kill(self, *names):
        """Each child leads a process group, which holds the web server's serving processes too."""
        pids = [self.instance.children[name] for name in names]
        for pid in pids:
            os.killpg(pid, signal.SIGKILL)
        wait_for(lambda: not any(map(is_running, pids)), f"{names} to end")

    @contextmanager
    def worker_down(self):
        """The supervisor is held meanwhile, or it would start another."""
        self.instance.process.send_signal(signal.SIGSTOP)
        try:
            self.kill("sessions-worker")
            yield
        finally:
            self.instance.process.send_signal(signal.SIGCONT)

    def audit(self):
        self.instance.run("audit")
