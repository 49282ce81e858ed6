"""Rule 5.10, on a real primary and synchronous standby: the main site is lost under load, and later rebuilt."""

import json
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count

import psycopg
import pytest

from tests.conftest import skip_outside_ci
from tests.system.console import console
from tests.system.harness import Instance
from tests.system.market import PRODUCT, SEED
from tests.system.servers import PostgreSQL, find_initdb, wait_for

pytestmark = pytest.mark.system

AGENTS = 10
PREPARE = f"""
from datetime import date
from decimal import Decimal
from benchmarks import billing
from invoicing.fees import set_fee
from mibgas_site import database
from trading.tasks import run_sessions

database.prepare(upgrade=True)
{SEED.replace("07:00", "10:00")}
dates = dict(valid_from=date(2026, 1, 1), notified_on=date(2025, 11, 1))
for kind in "participation", "trading", "otc":
    set_fee(None, kind=kind, segment="futures", family="", amount=Decimal(1), **dates)
billing.fill_month(date(2026, 10, 1), {AGENTS}, 100)
run_sessions()
"""
# Prints each number once it is committed. The pause keeps the run going until the kill.
ISSUE_INVOICES = """
import time
from datetime import date
from django.db import transaction
from invoicing import monthly_run, signals

def confirm(invoice, **kwargs):
    transaction.on_commit(lambda: print(invoice.number, flush=True) or time.sleep(0.3))

signals.invoice_issued.connect(confirm)
monthly_run.issue_month(date(2026, 10, 1))
"""
BREAK_OFF_AFTER_PROMOTION = """
from contextlib import suppress
from unittest.mock import patch
with patch("trading.outage.interrupt_for_review", side_effect=KeyboardInterrupt), suppress(KeyboardInterrupt):
    call_command(*{!r})
"""
RESUME_ALL = """
from tests.factories import make_staff
from trading import interruptions
interruptions.resume(make_staff("operations"), None, "Orders are reviewed", minutes=5)
"""
TRADES = "SELECT reference, buy_order_id, sell_order_id, quantity, price FROM trading_trade WHERE NOT imported"
# Damages the journal, and mends it when run again.
FLIP_A_HASH = """
SET default_transaction_read_only = off; COMMIT; SET session_replication_role = replica;
UPDATE trading_journalentry SET hash = reverse(hash) WHERE id = (SELECT min(id) FROM trading_journalentry)"""


def query(server, statement, database="market"):
    with psycopg.connect(server.url, dbname=database, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def phases(server):
    return {phase for (phase,) in query(server, "SELECT phase FROM trading_book WHERE next_step_at IS NOT NULL")}


def make_synchronous(primary):
    query(primary, "ALTER SYSTEM SET synchronous_standby_names = 'standby'")
    query(primary, "SELECT pg_reload_conf()")
    wait_for(lambda: query(primary, "SELECT sync_state FROM pg_stat_replication") == [("sync",)], "the standby")


class Sites:
    """Two servers, and an instance whose role is no superuser."""

    def __init__(self, stack, folder):
        self.main = stack.enter_context(PostgreSQL())
        query(self.main, "CREATE ROLE market LOGIN IN ROLE pg_read_all_stats", "postgres")
        query(self.main, "CREATE DATABASE market OWNER market", "postgres")
        self.emergency = stack.enter_context(PostgreSQL(copy_of=self.main))
        url = f"postgres://market@127.0.0.1:{self.main.port},127.0.0.1:{self.emergency.port}/market"
        self.instance = stack.enter_context(Instance(folder, DATABASE_URL=url, MIBGAS_WEB_PROCESSES="1"))
        self.run = stack.enter_context(console(self.instance))
        self.tokens = json.loads(self.run(PREPARE))
        self.instance.start("serve", "--only", "web,sessions-worker,beat")

    def command(self, *arguments):
        return self.run(f"call_command(*{arguments!r})")

    def send(self, agent, method, path, body=None):
        return self.instance.request(method, f"/api/v1/{path}", body, self.tokens[agent])

    def answer(self, *request):
        """As a program does, it sends again after a 503: each thread finds out once that its connection is gone."""
        return wait_for(lambda: (answer := self.send(*request))[0] != 503 and answer, "an answer")


def order(ref, side="buy", price="30"):
    return (
        "POST",
        "orders/",
        {"ref": ref, "product": PRODUCT, "side": side, "quantity": 5, "price": price, "confirm": True},
    )


def switch_to(server, *flags):
    return "switch_over", "--to", f"127.0.0.1:{server.port}", "--reason", "A flood", "--admin", "mibgas", *flags


@pytest.fixture
def sites(tmp_path):
    if not find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with ExitStack() as stack:
        yield Sites(stack, tmp_path)


def test_nothing_confirmed_is_lost_with_the_main_site(sites):
    refuses_mistakes(sites)
    resting = sites.answer(0, *order("resting", price="29"))[1]["id"]
    confirmed = kill_under_load(sites)
    switch_in_two_goes(sites)
    holds_all_that_was_confirmed(sites, *confirmed)
    review_and_resume(sites, resting)
    old_primary_takes_no_order(sites)
    fail_back(sites)


def refuses_mistakes(sites):
    assert "exit 1: The standby is not synchronous" in sites.command("standby_status")
    make_synchronous(sites.main)
    assert "it holds every confirmed write" in sites.command("standby_status")
    assert "is not a standby" in sites.command(*switch_to(sites.main))
    assert "must be one of the servers" in sites.command(*switch_to(sites.emergency, "--to", "127.0.0.1"))
    assert "needs a PostgreSQL superuser" in sites.command(*switch_to(sites.emergency, "--admin", "market"))
    assert "Give the reason" in sites.command(*switch_to(sites.emergency, "--reason", " "))


def kill_under_load(sites):
    orders, trades, killed = {}, set(), threading.Event()

    def trade(agent):
        for serial in count():
            if killed.is_set():
                return
            ref = f"load-{agent}-{serial}"
            status, receipt = sites.send(agent, *order(ref, ("buy", "sell")[agent % 2]))
            assert status in (201, 503), receipt
            if status == 201:
                orders[ref] = receipt["id"]
            time.sleep(0.05)

    with sites.instance.spawn("shell", "-v0", "-c", ISSUE_INVOICES) as invoicing, ThreadPoolExecutor(4) as pool:
        try:
            invoices = [invoicing.stdout.readline()]
            assert invoices[0], invoicing.stderr.read()
            loads = [pool.submit(trade, agent) for agent in range(4)]
            wait_for(lambda: len(orders) >= 20 or any(load.done() for load in loads), "orders")
            invoices.append(invoicing.stdout.readline())
            trades.update(query(sites.main, TRADES))
            sites.main.kill()
        finally:
            killed.set()
        invoices += invoicing.stdout.readlines()
    for load in loads:
        load.result()
    assert trades
    return orders, trades, {number.strip() for number in invoices if number}


def switch_in_two_goes(sites):
    assert "add --primary-lost" in sites.command(*switch_to(sites.emergency))
    assert query(sites.emergency, "SELECT pg_is_in_recovery()") == [(True,)]
    arguments = switch_to(sites.emergency, "--primary-lost")

    assert "is promoted" in sites.run(BREAK_OFF_AFTER_PROMOTION.format(arguments))
    assert {sites.send(0, *order(f"early-{number}"))[0] for number in range(10)} == {503}
    assert phases(sites.emergency) == {"CON"}

    query(sites.emergency, FLIP_A_HASH)
    assert "stays read-only" in sites.command(*arguments)
    query(sites.emergency, FLIP_A_HASH)

    printed = sites.instance.run(*arguments).stdout
    assert "are whole" in printed and "is NOT fenced" in printed


def holds_all_that_was_confirmed(sites, orders, trades, invoices):
    stored = dict(query(sites.emergency, "SELECT ref, id FROM trading_order"))
    assert orders.items() <= stored.items()
    assert not [ref for ref in stored if ref.startswith("early")]
    assert trades <= set(query(sites.emergency, TRADES))
    numbers = "SELECT number FROM invoicing_invoice ORDER BY number"
    assert invoices <= {number for (number,) in query(sites.emergency, numbers)}
    sites.command("issue_invoices", "--month", "2026-10")
    assert query(sites.emergency, numbers) == [(f"F2026-{number:06}",) for number in range(1, AGENTS + 1)]


def review_and_resume(sites, resting):
    assert phases(sites.emergency) == {"INT"}
    assert sites.answer(0, *order("too-soon"))[1]["code"] == "wrong_phase"
    assert "Review your orders" in str(sites.answer(0, "GET", "messages/")[1])
    assert sites.answer(0, "DELETE", f"orders/{resting}/")[0] == 200
    sites.run(RESUME_ALL)
    assert phases(sites.emergency) == {"CON"}
    before = len(query(sites.emergency, TRADES))
    assert [sites.answer(agent, *order("again", side))[0] for agent, side in enumerate(["buy", "sell"])] == [201, 201]
    assert len(query(sites.emergency, TRADES)) > before


def old_primary_takes_no_order(sites):
    # The worst case: it is first in the address, and waits for no standby.
    sites.main.start()
    query(sites.main, "ALTER SYSTEM RESET synchronous_standby_names")
    query(sites.main, "SELECT pg_reload_conf()")
    sites.emergency.stop()
    assert {sites.send(0, *order(f"astray-{number}"))[0] for number in range(10)} == {503}
    sites.emergency.start()
    # As on a host that has met neither server.
    shutil.rmtree(sites.instance.data_dir / "timelines")
    assert sites.answer(0, *order("found"))[0] == 201
    late = "SELECT ref FROM trading_order WHERE ref = 'found' OR ref LIKE 'astray-%'"
    assert (query(sites.main, late), query(sites.emergency, late)) == ([], [("found",)])
    assert "was replaced by a later primary" in sites.command(*switch_to(sites.main))

    printed = sites.command(*switch_to(sites.emergency))
    assert "is fenced" in printed and "already recorded" in printed
    assert phases(sites.emergency) == {"CON"}
    with pytest.raises(psycopg.errors.ReadOnlySqlTransaction):
        query(sites.main, "UPDATE trading_book SET phase = phase")


def fail_back(sites):
    main = sites.main
    main.stop()
    shutil.rmtree(main.data)
    main.copy_of = sites.emergency
    main.create()
    main.start()
    make_synchronous(sites.emergency)
    assert sites.answer(0, *order("last"))[0] == 201

    query(sites.emergency, FLIP_A_HASH)
    printed = sites.command(*switch_to(main, "--despite-faults"))
    assert "is fenced" in printed and "does not match its hash" in printed and "books are interrupted" in printed
    query(main, FLIP_A_HASH)
    assert query(main, "SELECT count(*) FROM trading_order WHERE ref = 'last'") == [(1,)]
    assert phases(main) == {"INT"}
    assert query(main, "SELECT count(*) FROM common_auditentry WHERE action = 'emergency.switched_over'") == [(2,)]

    # The worker, which was never restarted, closes the day on its third primary.
    query(main, "UPDATE common_instance SET clock_offset_microseconds = clock_offset_microseconds + 9 * 3600e6")
    wait_for(lambda: phases(main) == {"FIN"}, "the close", seconds=120)
    assert "checks hold" in sites.command("audit")
