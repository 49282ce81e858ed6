"""`audit` reads one moment of a market that goes on trading."""

import pytest

from tests.system import servers
from tests.system.harness import Instance

pytestmark = pytest.mark.system

# Before each journal is read, another connection trades and commits. A lock of the audit's would stop it.
AUDIT_AMID_TRADES = """
from concurrent.futures import ThreadPoolExecutor
from django.core.management import call_command
from common import clock_moves
from tests.factories import market_time
from tests.trading.conftest import Trader
from trading import journal
from trading.models import Trade

clock_moves.start_at(market_time("2026-11-03 10:00"))
seller, buyer = Trader("Ana"), Trader("Ben")
elsewhere, read = ThreadPoolExecutor(1), journal.read

def trade():
    seller.place("S 1@30")
    buyer.place("B 1@30")

def read_after_a_trade(book_id, *span):
    if not span:
        elsewhere.submit(trade).result(timeout=20)
    return read(book_id, *span)

trade()
journal.read = read_after_a_trade
call_command("audit")
print(Trade.objects.count())
"""


def audit_amid_trades(instance):
    *_checks, verdict, trades = instance.evaluate(AUDIT_AMID_TRADES).splitlines()
    assert verdict.endswith("checks hold.")
    assert int(trades) > 1


def test_on_sqlite(instance):
    audit_amid_trades(instance)


def test_on_postgresql(tmp_path, program):
    if not servers.find_initdb():
        program("initdb")
    with servers.postgresql() as database_url, Instance(tmp_path, DATABASE_URL=database_url) as instance:
        audit_amid_trades(instance)
