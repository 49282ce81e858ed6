"""The disk fills, and summer time begins. The tests share a market, each no earlier than the last.

A limit on the size of files stands in for a full disk: a write stops part of the way, and fails.
"""

import resource
import subprocess
from contextlib import contextmanager
from datetime import date

import pytest

from tests.system.faults.stage import Stage, assert_unavailable, cross_a_change_of_clocks
from tests.system.harness import Instance
from tests.system.servers import wait_for

pytestmark = pytest.mark.system

PAGE = 4096
REQUEST_ISSUE = """
from datetime import date
from invoicing import review, run_queue
run_queue.request_issue(None, date(2027, 2, 1), review.last_preparation(date(2027, 2, 1)).pk)
"""


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    with Instance(tmp_path_factory.mktemp("faults")) as instance:
        stage = Stage(instance, "2027-03-24", "web,sessions-worker,batch-worker,beat")
        started = instance.children
        stage.wait_for_a_job()
        yield stage
        assert instance.children == started
        stage.audit()


@pytest.fixture
def full_disk(stage, program):
    def limit(name, size):
        group = subprocess.check_output([program("pgrep"), "-g", str(stage.instance.children[name])])
        for pid in map(int, group.split()):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.prlimit(pid, resource.RLIMIT_FSIZE)[1]))

    @contextmanager
    def full_for(name):
        """No room at all for that child, until it is given some."""

        def leave_room(pages):
            # SQLite then writes its log from the start of the file.
            wait_for(lambda: stage.query("PRAGMA wal_checkpoint(TRUNCATE)")[0][0] == 0, "a checkpoint")
            limit(name, pages * PAGE)

        limit(name, 0)
        try:
            yield leave_room
        finally:
            limit(name, resource.getrlimit(resource.RLIMIT_FSIZE)[0])

    return full_for


def test_an_invoice_that_finds_no_room_takes_no_number_and_is_issued_later(stage, full_disk):
    def issue_states():
        return [state for (state,) in stage.query("SELECT state FROM invoicing_invoicerun WHERE step = 'issue'")]

    def warnings():
        return stage.query("SELECT id FROM common_alert WHERE key LIKE '%:paused:%' AND settled_at IS NULL")

    wait_for(lambda: stage.query("SELECT id FROM invoicing_invoicerun WHERE state = 'done'"), "drafts", seconds=180)
    with full_disk("batch-worker") as leave_room:
        stage.instance.evaluate(REQUEST_ISSUE)
        # Enough to begin the run and to warn finance, but not for an invoice with its documents.
        leave_room(pages=20)
        wait_for(warnings, "the warning to finance", seconds=180)
        assert issue_states() == ["running"]
        for table in "invoice", "invoiceline", "invoicefiles", "invoiceseries":
            assert stage.query(f"SELECT count(*) FROM invoicing_{table}") == [(0,)]

    # The run is taken up again after a minute of market time.
    stage.go_to("2027-03-24", "08:00")
    wait_for(lambda: issue_states() == ["done"] and not warnings(), "the run to finish", seconds=180)
    assert stage.query("SELECT number FROM invoicing_invoice ORDER BY id") == [("F2027-000001",), ("F2027-000002",)]


def test_an_order_that_finds_no_room_leaves_no_trace(stage, full_disk):
    stage.go_to("2027-03-24", "09:40")
    sale = stage.order(stage.seller, "resting")["id"]
    with full_disk("web") as leave_room:
        leave_room(pages=3)
        assert_unavailable(*stage.try_order(stage.buyer, "no-room"))
        status, order = stage.seller.send("GET", f"orders/{sale}/")
        assert (status, order["status"], order["filled"]) == (200, "open", 0)
        assert stage.instance.request("GET", "/")[0] == 200
        assert not stage.query("SELECT id FROM trading_order WHERE ref = 'no-room'")
        assert not stage.of_contract("trading_trade", "id")

    # The book in memory had matched the two. It must have forgotten that.
    purchase = stage.order(stage.buyer, "no-room")["id"]
    assert stage.of_contract("trading_trade", "buy_order_id, sell_order_id") == [(purchase, sale)]


def test_beat_outlasts_a_full_disk_and_leaves_no_litter(stage, full_disk):
    def silence():
        return stage.instance.request("GET", "/healthz")[1]["seconds_since_worker_ran"]["sessions"]

    with full_disk("beat"):
        wait_for(lambda: silence() > 4, "jobs to stop coming")
    stage.wait_for_a_job()
    wait_for(lambda: not list((stage.instance.data_dir / "broker").glob("*.draft")), "no drafts", seconds=5)


def test_summer_time_begins(stage):
    # It is Easter.
    cross_a_change_of_clocks(
        stage,
        before=date(2027, 3, 24),
        sunday=date(2027, 3, 28),
        after=date(2027, 3, 30),
        utc_hours=(8, 7),
        gas_day="2027-03-27T05:00Z/2027-03-28T04:00Z",
    )
