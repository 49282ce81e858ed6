"""Runs inside an instance: real threads, each with its own connection, compete for guarantees."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial
from threading import Barrier

from django.db import connection

from clearing.guarantees.operations import release
from common import clock
from common.errors import Refused
from tests.clearing.spot.conftest import AVB, TVB, SpotTrader
from tests.factories import market_time
from tests.switches import run_segments
from trading import order_entry
from trading.sessions import run_due_steps

BOOKS = [TVB, AVB, "TVB WD Tu261103", "WD AVB Tu261103"]
MOMENT = market_time("2026-11-03 10:00")


def race(calls):
    """Any error but a refusal for want of guarantees, a deadlock included, is raised."""
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            with clock.held_at(MOMENT):
                call()
        except Refused as refusal:
            assert refusal.code in ("insufficient_guarantee", "guarantee_in_use")
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        list(pool.map(run, calls))


def orders_against_a_release():
    """Each of the five wants the whole guarantee."""
    ana = SpotTrader("Ana", 3000)
    orders = [partial(ana.place, "B 100@30", book) for book in BOOKS]
    race([*orders, partial(release, None, ana.guarantee, Decimal(3000))])
    return int(ana.usage.free)


def batches_in_opposite_orders():
    """Each agent asks for twice what it has."""
    traders = [SpotTrader(name, 3000) for name in ("Ben", "Cruz")]
    race(
        [
            partial(order_entry.place_batch, trader.actor, [trader.request("B 10@30", book) for book in books * 2])
            for trader in traders
            for books in (BOOKS[:2], BOOKS[2:], BOOKS[::-1], BOOKS[1:3])
        ]
    )
    return [int(trader.usage.free) for trader in traders]


def what_is_left_free():
    with clock.held_at(MOMENT):
        run_segments("spot")
        run_due_steps()
        return [[orders_against_a_release(), *batches_in_opposite_orders()] for _round in range(3)]
