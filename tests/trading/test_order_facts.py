from agents.signals import resting_orders_of
from tests.trading.conftest import MONTH, Trader
from trading.admin.order_facts import open_order_facts


def test_an_action_is_told_what_rests_in_the_book(db, set_clock):
    set_clock("2026-11-03 10:00")
    alder, birch = Trader("Alder"), Trader("Birch")
    alder.place("S 5@30")
    alder.place("S 7@31")
    birch.place("B 6@31")
    birch.place("B 4@29")
    days = resting_orders_of(alder.agent.pk)[0].listing.volume_mwh
    assert [value for _label, value in open_order_facts(contract__code=MONTH)] == ["2", "2", str((6 + 4) * days)]
    assert [value for _label, value in open_order_facts(contract__code="Another")] == ["0", "0", "0"]
