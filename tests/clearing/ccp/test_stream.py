import threading
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection, transaction

from agents import admission
from agents.details import AgentDetails
from agents.withdrawal import entering, process
from agents.withdrawal.models import Withdrawal
from clearing.ccp import collector, links, stream, tasks
from clearing.ccp.models import CcpMessage
from clearing.notifications.own_clearing import set_clearer
from common import clock
from common.errors import Refused
from common.models import OutboxMessage
from tests.clearing.ccp.conftest import DAY
from tests.factories import make_eic, market_time
from trading import daily_prices, sessions
from trading.models import Trade
from trading.otc import decisions, registration
from trading.trade_cancellation import cancel_trades


def test_a_trade_is_sent_once_after_the_list_of_agents(link, trade, sent, ana, ben):
    trade("10@30.5")
    sent()
    agents, trades = sent()
    assert (agents["number"], agents["type"]) == (1, "agents")
    assert {each["eic"] for each in agents["items"]} == {ana.agent.eic, ben.agent.eic}
    assert trades == {
        "format": "ccp-link/1",
        "type": "trades",
        "segment": "futures",
        "number": 2,
        "test": True,
        "written_at": "2026-11-03T10:00:00+01:00",
        "items": [
            {
                "id": Trade.objects.get().reference,
                "day": "2026-11-03",
                "time": "2026-11-03T10:00:00+01:00",
                "origin": "continuous",
                "contract": "GMES 2702",
                "place": "PVB",
                "first_delivery": "2027-02-01",
                "last_delivery": "2027-02-28",
                "price": "30.500",
                "quantity": 10,
                "volume_mwh": 280,
                "buyer": ben.agent.eic,
                "buyer_portfolio": "main",
                "seller": ana.agent.eic,
                "seller_portfolio": "main",
            }
        ],
    }


def test_nothing_is_kept_for_a_link_that_is_not_set_up(trade, sent):
    trade()
    assert sent() == []
    assert not OutboxMessage.objects.filter(channel="ccp").exists()


@pytest.mark.parametrize(("first_day", "prices"), [(3, ["30.000", "31.000"]), (4, ["31.000"]), (5, [])])
def test_staff_choose_the_first_day(trade, sent, set_clock, first_day, prices):
    trade("10@30")
    set_clock("2026-11-04 10:00")
    trade("10@31")
    links.start(None, "futures", "Example Clearing", "folder", date(2026, 11, first_day))
    assert [each["price"] for each in sent("trades")] == prices


def test_a_link_that_is_started_again_sends_what_it_missed_under_new_numbers(link, trade, sent):
    sent()
    links.stop(None, link)
    trade()
    assert len(sent()) == 1
    links.start(None, "futures", "Example Clearing", "folder", DAY)
    assert [(each["number"], each["type"]) for each in sent()] == [(1, "agents"), (2, "agents"), (3, "trades")]


def test_a_backlog_goes_in_batches_and_no_cancellation_overtakes_its_trade(link, ana, ben, sent, monkeypatch):
    monkeypatch.setattr(stream, "MOST_ITEMS", 4)
    monkeypatch.setattr(collector, "FIRST_LOOK", 2)
    for _ in range(10):
        ana.place("S 10@30")
    ben.place("B 100@30")
    cancel_trades(None, [Trade.objects.latest("pk")], "Mistake")
    collector.collect(seconds=60)
    expected = [("agents", 2), ("trades", 4), ("trades", 4), ("trades", 2), ("cancellations", 1)]
    assert list(CcpMessage.objects.order_by("number").values_list("kind", "count")) == expected


def test_an_otc_trade_is_sent_once_both_parties_have_confirmed(link, ana, ben, sent):
    deal = registration.Deal("d1", "GMES 2702", ana.agent.eic, ben.agent.eic, 10, Decimal(30))
    pending, _new = registration.register(ana.actor, deal)
    assert sent("trades") == []
    decisions.confirm(ben.actor, pending.pk)
    sent()
    assert [(each["origin"], each["buyer"]) for each in sent("trades")] == [("otc", ana.agent.eic)]


def test_last_prices_go_at_the_close_and_again_when_corrected(link, trade, sent, set_clock):
    def last_prices():
        sessions.run_due_steps()
        daily_prices.publish_due()
        return [each["last_price"] for each in sent("last_prices") if each["contract"] == "GMES 2702"]

    set_clock("2026-11-03 17:55")
    trade("100@30")
    assert last_prices() == []
    set_clock("2026-11-03 18:01")
    assert last_prices() == ["30.000"]
    cancel_trades(None, [Trade.objects.get()], "Mistake")
    assert last_prices() == ["30.000", None]


def test_admissions_and_withdrawals_are_sent(link, sent, ana):
    sent()
    details = AgentDetails(**vars(AgentDetails.of(ana.agent)) | {"eic": make_eic()})
    agent = admission.take_over(None, details, ["futures"], DAY)
    withdrawal = entering.enter(None, agent, ["futures"], Withdrawal.Ground.REQUEST, DAY, from_portal=True)
    process.begin(None, withdrawal, DAY)
    assert [(each["eic"], each["admitted_on"]) for each in sent("admissions")] == [(agent.eic, "2026-11-03")]
    assert [(each["eic"], each["withdrawn_on"]) for each in sent("withdrawals")] == [(agent.eic, "2026-11-03")]


def test_an_imported_trade_is_not_sent(link, trade, sent):
    trade()
    terms = Trade.objects.values().get() | {"id": None, "buy_order_id": None, "sell_order_id": None}
    Trade.objects.create(**terms | {"reference": "X-1", "imported": True})
    assert [each["id"] for each in sent("trades")] == [terms["reference"]]


def test_the_link_stops_when_the_operator_takes_over_the_clearing(link, trade, sent, set_clock):
    set_clearer(None, "futures", date(2026, 11, 4), by_operator=True)
    set_clearer(None, "futures", date(2026, 11, 5), by_operator=False)
    trade("10@30")
    sent()
    set_clock("2026-11-04 10:00")
    trade("10@31")
    sent()
    tasks.stop_needless_ccp_links()
    set_clock("2026-11-05 10:00")
    assert [each["price"] for each in sent("trades")] == ["30.000"]


def test_a_segment_without_a_ccp_gets_no_link(db):
    with pytest.raises(Refused, match="No CCP settles"):
        links.start(None, "spot", "Example Clearing", "folder", clock.today())


@pytest.mark.postgresql  # SQLite has one writer, so its ids commit in order.
@pytest.mark.django_db(transaction=True)
def test_a_trade_that_commits_after_one_with_a_higher_id_is_not_missed(link, trade, sent):
    trade("10@29")
    trade("10@29", product="GMES 2701")
    written, release = threading.Event(), threading.Event()

    def trade_slowly():
        with clock.held_at(market_time("2026-11-03 10:00")), transaction.atomic():
            trade("10@30")
            written.set()
            release.wait(30)
        connection.close()

    slow = threading.Thread(target=trade_slowly)
    slow.start()
    try:
        assert written.wait(30)
        trade("10@31", product="GMES 2701")
        assert [each["price"] for each in sent("trades")][2:] == ["31.000"]
    finally:
        release.set()
        slow.join()
    assert [each["price"] for each in sent("trades")][2:] == ["31.000", "30.000"]
    assert Trade.objects.get(price=30).pk < Trade.objects.get(price=31).pk
