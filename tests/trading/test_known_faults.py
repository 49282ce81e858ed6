"""Faults known from other exchanges, through order entry: in the tables, on the screen and after a restart."""

from decimal import Decimal

import pytest

from common.errors import Refused
from tests.trading.conftest import MONTH
from trading import live_book, market_data, order_entry
from trading.book_cache import BookCache
from trading.models import JournalEntry, Order, Trade
from trading.order_requests import Modification

pytestmark = pytest.mark.usefixtures("continuous")


@pytest.fixture(autouse=True, params=["from memory", "from the journal"])
def books(request, monkeypatch):
    if request.param == "from the journal":
        monkeypatch.setattr(BookCache, "give_back", lambda *arguments: None)
        monkeypatch.setattr(live_book, "_memory", BookCache())


def trades():
    return [(trade.sell_order_id, trade.quantity, trade.price) for trade in Trade.objects.order_by("id")]


def depth():
    """The book that agents see, which must be the table's open orders."""
    view = market_data.book_view(None, MONTH)
    shown = [("buy", line.quantity, line.price) for line in view.buys]
    shown += [("sell", line.quantity, line.price) for line in view.sells]
    assert sorted(shown) == sorted(Order.objects.filter(status="open").values_list("side", "visible", "price"))
    return [f"{side[0].upper()} {quantity}@{price}" for side, quantity, price in shown]


def test_a_part_fill_keeps_its_place(ana, ben, cruz):
    first, second = ana.place("S 10@30"), ben.place("S 10@30")
    cruz.place("B 4@30")
    cruz.place("B 8@30")
    assert trades() == [(first.pk, 4, 30), (first.pk, 6, 30), (second.pk, 2, 30)]
    assert depth() == ["S 8@30.00"]


def test_a_modification_goes_through_matching(ana, ben):
    sale, purchase = ana.place("S 1@32"), ben.place("B 1@31")
    order_entry.modify(ben.actor, purchase.pk, Modification(price=Decimal(32)))
    assert trades() == [(sale.pk, 1, 32)]
    assert depth() == []


def test_a_sweep_leaves_no_empty_level(ana, ben, cruz):
    ana.place("B 100@30")
    ben.place("B 100@30")
    sale = cruz.place("S 309@30")
    assert trades() == [(sale.pk, 100, 30)] * 2
    assert depth() == ["S 109@30.00"]


def test_a_modified_order_leaves_its_old_level(ana, ben):
    moved = ana.place("S 100@30")
    ben.place("S 150@30.10")
    order_entry.modify(ana.actor, moved.pk, Modification(price=Decimal("30.20")))
    assert depth() == ["S 150@30.10", "S 100@30.20"]
    assert market_data.book_view(None, MONTH).sells[-1].cumulative == 250


def test_a_modification_states_the_open_quantity(ana, ben):
    sale = ana.place("S 10@30")
    ben.place("B 4@30")
    order_entry.modify(ana.actor, sale.pk, Modification(10, Decimal(31)))
    sale.refresh_from_db()
    assert (sale.quantity, sale.filled) == (10, 4)
    assert depth() == ["S 10@31.00"]


def test_a_cancellation_that_comes_after_the_match_is_refused(ana, ben):
    sale = ana.place("S 5@30")
    ben.place("B 5@30")
    entries = JournalEntry.objects.count()
    with pytest.raises(Refused) as refusal:
        order_entry.cancel(ana.actor, sale.pk)
    assert (refusal.value.code, JournalEntry.objects.count()) == ("order_not_open", entries)
    assert (trades(), depth()) == ([(sale.pk, 5, 30)], [])


def test_a_purchase_that_comes_after_the_cancellation_finds_nothing(ana, ben):
    order_entry.cancel(ana.actor, ana.place("S 5@30").pk)
    ben.place("B 5@30")
    assert (trades(), depth()) == ([], ["B 5@30.00"])


def test_carried_orders_are_validated_again_and_keep_their_order_of_entry(ana, ben, cruz, set_clock):
    barred, first, second = (trader.place("S 10@30", validity="carry") for trader in (ben, ana, ana))
    set_clock("2026-11-03 20:00")
    # Behind the back of any operation, so that only the morning's validation can notice.
    ben.agent.segments.update(withdrawn_on="2026-11-04")
    set_clock("2026-11-04 10:00")
    cruz.place("B 15@30")
    barred.refresh_from_db()
    assert (barred.status, barred.reason, barred.filled) == ("withdrawn", "not_admitted", 0)
    assert trades() == [(first.pk, 10, 30), (second.pk, 5, 30)]
