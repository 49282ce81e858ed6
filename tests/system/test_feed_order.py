import json

import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers
from tests.system.harness import ROOT, Instance

pytestmark = pytest.mark.system

# The first order, on the book with the lower ids, and the first message commit after the second of each has been read.
LATE_COMMIT = """
import json, sys, threading
from concurrent.futures import ThreadPoolExecutor
sys.path.append(%r)
from django.db import connection, transaction
from agents.messaging import tell
from common import clock
from tests.factories import market_time
from tests.trading.conftest import Trader
from trading.feed import reader
from trading.models import FeedEvent
from trading.sessions import run_due_steps

moment = market_time("2026-11-03 10:00")
written, read = threading.Event(), threading.Event()

def slow():
    with clock.held_at(moment), transaction.atomic():
        ana.place("S 1@30", first, ref="slow")
        tell(ana.agent.pk, "market", "slow message")
        written.set()
        assert read.wait(60)
    connection.close()

def page(cursor):
    found = reader.read(ana.agent.pk, cursor, 1000, with_market=False)
    return [each.message.text if each.message else each.data["ref"] for each in found.events], str(found.cursor)

with clock.held_at(moment), ThreadPoolExecutor(5) as threads:
    ana = Trader("Ana")
    run_due_steps()
    first, second = sorted(["GMES 2702", "GQES 27Q2"], key=lambda code: ana.place("S 1@31", code).contract_id)
    _none, start = page(None)
    late = threads.submit(slow)
    assert written.wait(60)
    ana.place("S 1@30", second, ref="quick")
    tell(ana.agent.pk, "market", "quick message")
    before, cursor = page(start)
    read.set()
    late.result()
    racing = list(threads.map(page, [cursor] * 4))
    print(json.dumps([before, [events for events, _cursor in racing], page(racing[0][1])[0], page(start)[0]]))
"""


def test_a_transaction_that_commits_late_is_neither_missed_nor_doubled(tmp_path):
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with servers.postgresql() as url, Instance(tmp_path, DATABASE_URL=url) as instance:
        before, racing_readers, after, whole = json.loads(instance.evaluate(LATE_COMMIT % str(ROOT)))
    assert before == ["quick", "quick message"]
    assert racing_readers == [["slow", "slow message"]] * 4
    assert after == []
    assert whole == ["quick", "quick message", "slow", "slow message"]
