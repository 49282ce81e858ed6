"""Real threads, each with its own connection."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from clearing.guarantees.operations import release
from common.errors import Refused
from tests.clearing.spot.conftest import AVB, TVB
from trading import order_entry
from trading.models import Order
from trading.sessions import run_due_steps

pytestmark = pytest.mark.django_db(transaction=True)
BOOKS = [TVB, AVB, "TVB WD Tu261103", "WD AVB Tu261103"]


def race(calls):
    """Any error but a refusal, a deadlock included, fails the test."""
    run_due_steps()
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            call()
        except Refused:
            pass
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        list(pool.map(run, calls))


def test_orders_in_different_books_and_a_release_share_one_guarantee(ana):
    orders = [partial(ana.place, "B 100@30", book) for book in BOOKS]
    race([*orders, partial(release, None, ana.guarantee, Decimal(3000))])
    assert (Order.objects.count(), ana.usage.held) in [(1, 3000), (0, 0)]


def test_batches_that_cross_books_in_opposite_orders_fill_the_guarantee_exactly(ana, ben):
    race(
        [
            partial(order_entry.place_batch, trader.actor, [trader.request("B 10@30", book) for book in books * 2])
            for trader in (ana, ben)
            for books in (BOOKS[:2], BOOKS[2:], BOOKS[::-1], BOOKS[1:3])
        ]
    )
    assert (ana.usage.free, ben.usage.free, Order.objects.count()) == (0, 0, 20)
