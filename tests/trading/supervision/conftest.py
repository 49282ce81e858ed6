from decimal import Decimal

import pytest

from agents.models import Message, SegmentAdmission
from common import clock
from common.locking import back_office_transaction
from common.proofs import all_proofs
from common.revision import current_revision
from products.switching.switch import switch_segment
from tests.factories import make_staff
from tests.trading.conftest import Trader
from trading.book_directory import product_named
from trading.models import Trade
from trading.outside_book import book_trade
from trading.sessions import open_books

POWER, OTHER_POWER = "Spanish Baseload 2702", "French Baseload 2702"


def participant(name):
    trader = Trader(name)
    SegmentAdmission.objects.create(agent=trader.agent, segment="cimd", admitted_on="2020-01-01")
    return trader


def by_voice(buyer, seller, price, product=POWER):
    listing = product_named(current_revision(), product).listing
    with back_office_transaction():
        open_books([listing])
        parties = {"buyer_id": buyer.agent.pk, "seller_id": seller.agent.pk}
        return book_trade(listing, price=Decimal(price), quantity=5, time=clock.now(), **parties)


def in_book(buyer, seller, price):
    """Five trade, and three of the seller's stay in the book."""
    seller.place(f"S 8@{price}", POWER)
    buyer.place(f"B 5@{price}", POWER)
    return Trade.objects.latest("id")


def told(trader):
    return "\n".join(message.text for message in Message.objects.filter(agent=trader.agent))


def faults():
    return [fault for proof in all_proofs() for fault in proof.find_faults()]


def stands(trade):
    return Trade.objects.standing().filter(pk=trade.pk).exists()


@pytest.fixture(autouse=True)
def otf(db, set_clock):
    set_clock("2026-11-02 09:00")
    switch_segment(None, "cimd", True, "Opening")
    set_clock("2026-11-03 10:00")


@pytest.fixture
def ana(otf):
    return participant("Ana")


@pytest.fixture
def ben(otf):
    return participant("Ben")


@pytest.fixture
def outsiders(otf):
    return [participant(name) for name in ("Cruz", "Dora", "Eloy")]


@pytest.fixture
def supervisor(otf):
    return make_staff("supervision")


@pytest.fixture
def desk(otf):
    return make_staff("operations")
