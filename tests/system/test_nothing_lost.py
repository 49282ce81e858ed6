"""Kills, races and a missing worker, on real processes. The scenarios share a market, and each has its own days."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from itertools import count

import pytest

from tests.factories import market_time
from tests.system.conftest import on_postgresql_and_redis
from tests.system.harness import Instance
from tests.system.market import PRODUCT, Market
from tests.system.servers import wait_for

pytestmark = pytest.mark.system


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def market(request, tmp_path_factory, program):
    folder = tmp_path_factory.mktemp(request.param)
    with Instance(folder) if request.param == "sqlite" else on_postgresql_and_redis(folder, program) as instance:
        yield Market(instance)


def test_each_confirmed_order_outlives_kills_exactly_once(market):
    confirmed, enough = {}, threading.Event()

    def trade(number):
        chance, side = random.Random(number), ("buy", "sell")[number % 2]
        for serial in count():
            if enough.is_set():
                return
            ref, quantity = f"load-{number}-{serial}", chance.randint(1, 50)
            order_id = market.clients[number].place(ref, side, quantity, f"30.0{chance.randrange(5)}")
            confirmed[ref] = order_id, quantity

    def wait_for_more_orders():
        wanted = len(confirmed) + 60
        wait_for(lambda: len(confirmed) >= wanted or any(load.done() for load in loads), "orders", seconds=120)

    market.begin_a_day("09:00")
    market.wait_for_phase("AUC")
    with ThreadPoolExecutor(len(market.clients)) as pool:
        loads = [pool.submit(trade, number) for number in range(len(market.clients))]
        try:
            wait_for_more_orders()
            # The first kill comes as the auctions are matched, the second in the continuous market.
            market.move_clock("09:35")
            wait_for(lambda: "CON" in market.phases(), "the first auction")
            market.kill("web", "sessions-worker")
            wait_for_more_orders()
            market.kill("web")
            wait_for_more_orders()
        finally:
            enough.set()
    for load in loads:
        load.result()
    market.wait_for_phase("CON")

    assert all(client.unanswered for client in market.clients)
    orders = market.query("SELECT ref, id, quantity, filled FROM trading_order WHERE ref LIKE 'load-%'")
    stored = [(ref, (order_id, left + filled)) for ref, order_id, left, filled in orders]
    assert sorted(stored) == sorted(confirmed.items())
    traded = Counter()
    trades = f"SELECT buy_order_id, sell_order_id, quantity FROM trading_trade WHERE day = '{market.day}'"
    for purchase, sale, quantity in market.query(trades):
        traded.update({purchase: quantity, sale: quantity})
    assert traded
    assert traded == {order_id: filled for _ref, order_id, _left, filled in orders if filled}
    market.audit()


def test_a_cancellation_that_races_a_match_has_one_outcome(market):
    seller, buyer = market.clients[:2]
    start, chance = threading.Barrier(2), random.Random(1)

    def off_the_mark(delay, send, *arguments):
        start.wait()
        time.sleep(delay)
        return send(*arguments)

    market.begin_a_day("10:00")
    with ThreadPoolExecutor(2) as pool:
        for race in range(25):
            sale, lead = seller.place(f"race-{race}", "sell", 5, "30"), chance.uniform(-0.003, 0.003)
            cancelling = pool.submit(off_the_mark, max(lead, 0), seller.send, "DELETE", f"orders/{sale}/")
            buying = pool.submit(off_the_mark, max(-lead, 0), buyer.place, f"race-{race}", "buy", 5, "30")
            (status, answer), purchase = cancelling.result(), buying.result()

            orders = market.query(f"SELECT status FROM trading_order WHERE id IN ({sale}, {purchase}) ORDER BY id")
            trades = market.query(f"SELECT buy_order_id, quantity FROM trading_trade WHERE sell_order_id = {sale}")
            if status == 200:
                assert (orders, trades) == ([("cancelled",), ("open",)], [])
                assert buyer.send("DELETE", f"orders/{purchase}/")[0] == 200
            else:
                assert (status, answer["code"]) == (409, "order_not_open")
                assert (orders, trades) == ([("filled",), ("filled",)], [(purchase, 5)])
    market.audit()


def test_a_worker_that_was_down_gives_the_results_of_a_punctual_one(market):
    buyer, seller = market.clients[2:]

    def on_time(step, phase, _back_at):
        market.move_clock(step)
        market.wait_for_phase(phase)

    def late(_step, phase, back_at):
        before = market.phases()
        with market.worker_down():
            market.move_clock(back_at)
            time.sleep(1.5)
            assert market.phases() == before
        market.wait_for_phase("CON" if phase == "MAT" else phase)

    def results_of_a_day(worker):
        market.begin_a_day("09:00")
        market.wait_for_phase("AUC")
        day = market.day
        buyer.place(f"{day}-1", "buy", 100, "31")
        seller.place(f"{day}-2", "sell", 100, "30.01")
        worker("09:30", "MAT", "09:50")
        [trade] = [each for each in buyer.send("GET", "trades/")[1]["results"] if each["time"].startswith(str(day))]
        assert datetime.fromisoformat(trade["time"]) == market_time(f"{day} 09:30")
        market.move_clock("09:55")
        buyer.place(f"{day}-3", "buy", 60, "30")
        seller.place(f"{day}-4", "sell", 10, "30")
        seller.place(f"{day}-5", "sell", 10, "31.50")
        market.wait_for_phase("CON")
        worker("18:00", "FIN", "23:00")
        prices = f"""
            SELECT reference, auction, last, maximum, minimum, spread_percent, volume_mwh
            FROM trading_dailyprice WHERE contract_id = (SELECT id FROM products_contract WHERE code = '{PRODUCT}')
            AND day = '{day}' ORDER BY version"""
        orders = f"SELECT status, filled FROM trading_order WHERE ref LIKE '{day}-%' ORDER BY ref"
        return market.query(prices), market.query(orders)

    # In thousandths of a euro. Reference: 3351 / 110. Last: 90 at 30.51 and 10 at 30. February has 28 days.
    prices = [(None, 30510, None, None, None, None, None), (30470, 30510, 30460, 30510, 30000, 500, 3080)]
    orders = [("filled", 100), ("filled", 100), ("expired", 10), ("filled", 10), ("expired", 0)]
    assert results_of_a_day(on_time) == (prices, orders)
    assert results_of_a_day(late) == (prices, orders)
    market.audit()
