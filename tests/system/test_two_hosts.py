"""Two hosts, each with its own data folder, web server, sessions worker and beat, on one PostgreSQL and one Redis.

The scenarios share a market, and each has its own day.
"""

import json
import os
import random
import signal
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from io import BytesIO

import psycopg
import pytest
from PIL import Image

from common.clock import MARKET_ZONE
from tests.factories import market_time
from tests.system.conftest import on_postgresql_and_redis
from tests.system.harness import Instance
from tests.system.market import PRODUCT, Client, Market
from tests.system.servers import wait_for
from trading.models.books import IDS_PER_BOOK

pytestmark = pytest.mark.system

SEED = """
import io, json
from PIL import Image
from agents.tokens import issue_token
from benchmarks import billing
from common import clock_moves
from common.branding import logo
from tests.factories import make_agent, make_agent_user, market_time

billing.open_office()
clock_moves.start_at(market_time("2026-11-09 07:00"))
picture = io.BytesIO()
Image.new("RGB", (7, 3)).save(picture, "PNG")
logo.replace(picture.getvalue())
agents = [make_agent() for _ in range(4)]
print(json.dumps([issue_token(None, make_agent_user(agent, "trader", "invoices"), agent) for agent in agents]))
"""


class TwoHosts(Market):
    """The first host also has the office worker, and the second the batch worker."""

    def __init__(self, first, second):
        super().__init__(first, "--only", "web,sessions-worker,office-worker,beat", seed=SEED)
        second.start("serve", "--only", "web,sessions-worker,batch-worker,beat")
        self.hosts = first, second
        self.clients_of_second = [Client(second, client.token) for client in self.clients]

    @contextmanager
    def sessions_workers_held(self):
        pids = [host.children["sessions-worker"] for host in self.hosts]
        for pid in pids:
            os.kill(pid, signal.SIGSTOP)
        try:
            yield
        finally:
            for pid in pids:
                os.kill(pid, signal.SIGCONT)

    def steps_by_book(self):
        """The times of the scheduled steps that each book's journal holds for today."""
        steps = defaultdict(list)
        for number, payload in self.query("SELECT id, payload FROM trading_journalentry ORDER BY id"):
            entry = json.loads(payload)
            at = datetime.fromtimestamp(entry["at"] // 10**6, UTC).astimezone(MARKET_ZONE)
            if entry["command"]["do"] in ("open", "advance") and at.date() == self.day:
                steps[number // IDS_PER_BOOK].append(f"{at:%H:%M}")
        return steps

    def trades(self):
        columns = "buy_order_id, sell_order_id, quantity, time"
        return self.query(f"SELECT {columns} FROM trading_trade WHERE day = '{self.day}'")


@pytest.fixture(scope="module")
def shared_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("shared")


@pytest.fixture(scope="module")
def market(tmp_path_factory, shared_dir, program):
    with on_postgresql_and_redis(tmp_path_factory.mktemp("first"), program) as first:
        alike = {name: first.environment[name] for name in ("DATABASE_URL", "REDIS_URL")}
        alike |= {"MIBGAS_SHARED_DIR": str(shared_dir), "MIBGAS_WEB_PROCESSES": "1"}
        first.environment |= alike
        with Instance(tmp_path_factory.mktemp("second"), **alike) as second:
            yield TwoHosts(first, second)
            assert "Traceback" not in first.log + second.log


def test_orders_that_race_through_both_hosts_meet_in_one_book_and_each_step_is_taken_once(market):
    def trade(number, stage):
        chance, side = random.Random(f"{stage}{number}"), ("buy", "sell")[number % 2]
        doors = market.clients[number], market.clients_of_second[number]
        confirmed = {}
        for serial in range(12):
            ref, quantity, price = f"{stage}-{number}-{serial}", chance.randint(1, 50), f"30.0{chance.randrange(5)}"
            # Some go to both hosts at once, as when a load balancer gives up on one and tries the other.
            chosen = doors if serial % 3 == 0 else [chance.choice(doors)]
            with ThreadPoolExecutor(2) as pool:
                answers = [pool.submit(door.place, ref, side, quantity, price) for door in chosen]
            (order_id,) = {answer.result() for answer in answers}
            confirmed[ref] = order_id, quantity
        return confirmed.items()

    def race(stage):
        with ThreadPoolExecutor(4) as pool:
            return [order for orders in pool.map(trade, range(4), [stage] * 4) for order in orders]

    market.begin_a_day("09:00")
    market.wait_for_phase("AUC")
    confirmed = race("auction")
    market.move_clock("09:30")
    market.wait_for_phase("MAT")
    # No waiting here: both web servers and both workers find the next step due.
    market.move_clock("09:35")
    confirmed += race("continuous")
    market.move_clock("18:00")
    market.wait_for_phase("FIN")

    orders = market.query("SELECT ref, id, quantity, filled FROM trading_order")
    assert sorted((ref, (order_id, left + filled)) for ref, order_id, left, filled in orders) == sorted(confirmed)
    traded = Counter()
    for purchase, sale, quantity, _time in market.trades():
        traded.update({purchase: quantity, sale: quantity})
    assert traded == {order_id: filled for _ref, order_id, _left, filled in orders if filled}
    origins = market.query("SELECT DISTINCT origin FROM trading_trade ORDER BY origin")
    assert origins == [("auction",), ("continuous",)]

    steps = market.steps_by_book()
    assert len(steps) == market.query("SELECT count(*) FROM trading_book")[0][0]
    assert {tuple(times) for times in steps.values()} == {("00:00", "08:30", "09:30", "09:35", "18:00")}
    contract = f"(SELECT id FROM products_contract WHERE code = '{PRODUCT}')"
    published = market.query(f"SELECT closed FROM trading_dailyprice WHERE contract_id = {contract} ORDER BY version")
    assert published == [(False,), (True,)]


def test_an_auction_is_matched_while_an_invoice_run_stands_still(market):
    """The run is stopped at its worst: inside an invoice's transaction, which holds the instance's lock."""
    waiting_to_write = "SELECT 1 FROM pg_locks WHERE relation = 'invoicing_invoice'::regclass AND NOT granted"
    market.begin_a_day("09:00")
    market.wait_for_phase("AUC")
    purchase = market.clients[0].place("before-the-run", "buy", 100, "31")
    sale = market.clients_of_second[1].place("before-the-run", "sell", 100, "30")

    with psycopg.connect(market.instance.environment["DATABASE_URL"]) as obstacle:
        obstacle.execute("LOCK TABLE invoicing_invoice IN SHARE MODE")
        # The clock is in the instance's row, so it has to move before the run begins.
        with market.sessions_workers_held():
            market.move_clock("09:30")
            market.query("INSERT INTO invoicing_automaticissue (id, working_day) VALUES (1, 1)")
            wait_for(lambda: market.query(waiting_to_write), "the run to reach its first invoice", seconds=180)
            assert (market.phases(), market.trades()) == ({"AUC"}, [])

        market.wait_for_phase("MAT")

        assert market.trades() == [(purchase, sale, 100, market_time(f"{market.day} 09:30"))]
        assert market.query(waiting_to_write)
        with pytest.raises(psycopg.errors.LockNotAvailable):
            market.query("SELECT 1 FROM common_instance FOR UPDATE NOWAIT")

    numbers = "SELECT number FROM invoicing_invoice ORDER BY number"
    wait_for(lambda: len(market.query(numbers)) >= 4, "the invoices", seconds=180)
    assert market.query(numbers) == [(f"F2026-{number:06}",) for number in (1, 2, 3, 4)]
    # Made on the second host, and fetched from the first.
    [invoice] = market.clients[0].send("GET", "invoices/")[1]["results"]
    assert market.instance.request("GET", invoice["pdf"], token=market.clients[0].token)[1].startswith(b"%PDF")


def test_keys_and_documents_are_in_the_shared_folder_and_neither_host_keeps_any(market, shared_dir):
    status, logo = market.hosts[1].request("GET", "/logo.png")

    assert (status, Image.open(BytesIO(logo)).size) == (200, (7, 3))
    assert {"secret-key", "test-signing.p12", "files"} <= {path.name for path in shared_dir.iterdir()}
    assert [path for host in market.hosts for path in host.data_dir.rglob("*") if path.suffix != ".lock"] == []


def test_one_host_carries_on_without_the_other_and_the_audit_is_clean(market):
    first, second = market.hosts
    market.begin_a_day("09:00")
    market.wait_for_phase("AUC")
    purchase = market.clients[2].place("on-the-first", "buy", 5, "30")
    first.stop()

    sale = market.clients_of_second[3].place("on-the-second", "sell", 5, "30")
    market.move_clock("09:30")
    market.wait_for_phase("MAT")

    assert market.trades() == [(purchase, sale, 5, market_time(f"{market.day} 09:30"))]
    second.run("audit")
