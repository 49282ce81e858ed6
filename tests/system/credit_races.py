"""Runs inside an instance: real threads, each with its own connection, compete for one credit limit."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial
from threading import Barrier

from django.db import connection

from common import clock
from common.errors import Refused
from common.locking import back_office_transaction
from products.catalogue import catalogue
from tests.factories import market_time
from tests.switches import run_segments
from tests.trading.credit.conftest import Participant
from trading import order_entry
from trading.credit.exposure import outstanding, require_credit
from trading.outside_book import book_trade

# Each has 744 hours.
BOOKS = [f"Spanish Baseload {month}" for month in ("2701", "2705", "2707", "2708")]
LIMIT_MWH = 3 * 744
MOMENT = market_time("2026-11-03 10:00")


def race(calls):
    """Any error but a refusal for want of credit, a deadlock included, is raised."""
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            with clock.held_at(MOMENT):
                call()
        except Refused as refusal:
            assert refusal.code == "no_credit"
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        list(pool.map(run, calls))


@back_office_transaction()
def by_voice(buyer, seller):
    require_credit(buyer.agent.pk, seller.agent.pk, LIMIT_MWH)
    parties = {"buyer_id": buyer.agent.pk, "seller_id": seller.agent.pk}
    book_trade(catalogue("cimd").resolve(BOOKS[0]), **parties, price=Decimal(50), quantity=3, time=MOMENT)


def traded_in_one_race(batches):
    """Every thread wants the whole limit."""
    ana, ben = Participant("Ana"), Participant("Ben")
    ben.limit(ana, LIMIT_MWH)
    offers = [ben.place("S 20@50", book) for book in BOOKS]
    if batches:
        sent = [[ana.request("B 1@50", book, type="fak") for book in two * 2] for two in (BOOKS[:2], BOOKS[:1:-1])]
        race([partial(order_entry.place_batch, ana.actor, requests) for requests in sent])
    else:
        race([*(partial(ana.place, "B 3@50", book, type="fak") for book in BOOKS), partial(by_voice, ana, ben)])
    for offer in offers:
        order_entry.cancel(ben.actor, offer.pk)
    return outstanding(ana.agent.pk, [ben.agent.pk], MOMENT.date())[ben.agent.pk]


def volumes_traded():
    with clock.held_at(MOMENT):
        run_segments("cimd")
        return [traded_in_one_race(batches) for batches in (False, True) * 2]
