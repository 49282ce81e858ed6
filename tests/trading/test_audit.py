from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from common import jobs, triggers
from common.models import AuditEntry
from tests.trading.conftest import MONTH
from trading import journal
from trading.models import Book, JournalEntry, Order, Session, Trade, TradeCancellation
from trading.proofs import tables
from trading.trade_cancellation import cancel_trades


def audit():
    """The exit status, and what was printed."""
    out = StringIO()
    try:
        call_command("audit", stdout=out)
    except CommandError as error:
        return error.returncode, out.getvalue()
    return 0, out.getvalue()


def drop_guards():
    connection.check_constraints()
    triggers.drop()


def rows(model, **conditions):
    return model.objects.filter(**conditions)


def erase(found):
    found._raw_delete(found.db)


def copy_of(row, **changes):
    for name, value in changes.items():
        setattr(row, name, value)
    type(row).objects.bulk_create([row])


def forge(old, new):
    """Changes the journal as someone would who knows how the hashes are made."""
    book, previous = Book.objects.get(contract__code=MONTH), ""
    for entry in rows(JournalEntry, id__range=(book.pk * 10**9, (book.pk + 1) * 10**9)).order_by("id"):
        payload = entry.payload.replace(old, new)
        previous = journal.chain(previous, entry.id, payload)
        rows(JournalEntry, id=entry.id).update(payload=payload, hash=previous)
    rows(Book, pk=book.pk).update(hash=previous)


def entry_of(ref):
    return rows(JournalEntry, id=Order.objects.get(ref=ref).id)


@pytest.fixture
def two_days(ana, ben, set_clock, monkeypatch):
    monkeypatch.setattr(tables, "BATCH", 3)
    set_clock("2026-11-03 09:00")
    ana.place("S 10@30")
    ben.place("B 10@30")
    set_clock("2026-11-03 10:00")
    ana.place("S 50@31", type="iceberg", peak=20, ref="iceberg")
    ben.place("B 5", type="market")
    ben.place("B 7@31")
    ana.place("S 9@32", validity="carry", ref="carried")
    cancel_trades(None, list(rows(Trade, quantity=7)), "evident error")
    set_clock("2026-11-04 10:00")
    ben.place("B 4@32")
    ben.place("B 1@29", ref="last")


def test_an_honest_market_passes(two_days):
    jobs.run_all()
    status, printed = audit()
    assert (status, "FAILED" in printed) == (0, False)
    assert "ok      Journal replay" in printed


FAULTS = {
    "does not match its hash": lambda: entry_of("iceberg").update(hash="0"),
    "cannot be replayed": lambda: entry_of("iceberg").update(payload="{"),
    "are missing": lambda: erase(entry_of("iceberg")),
    "the journal ends at entry": lambda: erase(entry_of("last")),
    "last hash is not the book's": lambda: rows(Book).update(hash="0"),
    "another outcome than the one recorded": lambda: forge('"price":31000,"quantity":5}', '"price":1,"quantity":5}'),
    "other orders than the last one left": lambda: forge('"last_trade":3', '"last_trade":4'),
    "phase is FIN, but the journal gives CON": lambda: rows(Book).update(phase="FIN"),
    "session does not begin at entry 1": lambda: rows(Book).update(session_sequence=1),
    "stored session of 2026-11-03": lambda: erase(rows(Session, day="2026-11-03")),
    "-2 has price 1.000, but the journal gives 31.000": lambda: rows(Trade, quantity=5).update(price=1),
    "-2 is missing": lambda: erase(rows(Trade, quantity=5)),
    "Trade B0-1 is in no journal": lambda: copy_of(Trade.objects.first(), id=None, reference="B0-1"),
    "-3 stands, but the journal cancelled it": lambda: erase(rows(TradeCancellation)),
    "-2 is cancelled, but not in": lambda: rows(TradeCancellation).update(trade=Trade.objects.get(quantity=5)),
    "has quantity 9, but the journal gives 5": lambda: rows(Order, ref="carried").update(quantity=9),
    " is missing.": lambda: erase(rows(Order, ref="last")),
    "is not in the journal": lambda: copy_of(last := Order.objects.get(ref="last"), id=last.id + 1, ref="x"),
    "Order 7 is in no journal": lambda: copy_of(Order.objects.first(), id=7, ref="x"),
    "was altered": lambda: rows(AuditEntry, action="trade.cancelled").update(action="trade.kept"),
}


@pytest.mark.parametrize("named", FAULTS)
def test_each_fault_is_named(two_days, named):
    drop_guards()
    FAULTS[named]()
    status, printed = audit()
    assert status == 1
    assert named in printed
    assert "could not be finished" not in printed
