from datetime import date
from decimal import Decimal
from itertools import count

import pytest

from agents.access import actor_for
from common import clock
from common.locking import back_office_transaction
from products.catalogue import catalogue
from products.instruments.models import ThresholdSet
from products.switching.switch import switch_segment
from reporting.transparency import tasks
from tests.factories import make_agent, make_agent_user, make_staff
from trading import daily_prices, order_entry
from trading.live_book import locked_books
from trading.models import Book, Trade
from trading.order_requests import OrderRequest
from trading.outside_book import book_trade
from trading.voice.models import Application, ClientOrder

LIQUID, ILLIQUID = "Spanish Baseload 2702", "French Peaks 2702"
# February 2027 has 28 days of 24 hours.
HOURS = 672


def assess(effective_from=date(2026, 1, 1), pre_trade_lis=50, post_trade_lis=80, ssti=20, liquid=True):
    """In MW of the liquid month."""
    sizes = {"pre_trade_lis": pre_trade_lis, "post_trade_lis": post_trade_lis, "ssti": ssti}
    ThresholdSet.objects.create(
        venue="cimd",
        family="Spanish Baseload",
        effective_from=effective_from,
        liquid=liquid,
        **{name: size * HOURS for name, size in sizes.items()},
    )


class Market:
    """Ana sells and Ben buys. Cruz looks on."""

    def __init__(self, set_clock):
        self.set_clock = set_clock
        self.refs = count(1)
        self.ana, self.ben, self.cruz = (self.participant(name) for name in ("Ana", "Ben", "Cruz"))

    def participant(self, name):
        agent = make_agent(f"Example {name}, S.A.", segments=("cimd",))
        return actor_for(make_agent_user(agent, "trader", "administrator", "invoices"), agent)

    def order(self, side, quantity, price, product=LIQUID):
        request = OrderRequest(
            product=product, side=side, quantity=quantity, price=Decimal(price), ref=f"r{next(self.refs)}"
        )
        return order_entry.place(self.ana if side == "sell" else self.ben, request)

    def trade(self, quantity, price, product=LIQUID, offered=None):
        self.order("sell", offered or quantity, price, product)
        self.order("buy", quantity, price, product)
        return Trade.objects.latest("pk")

    def voice_trade(self, quantity, price, product=LIQUID, own_account=False):
        parties = {"buyer_id": self.ben.agent_id, "seller_id": self.ana.agent_id}
        terms = {"price": Decimal(price), "quantity": quantity}
        with back_office_transaction():
            trade = book_trade(catalogue("cimd").resolve(product), **parties, **terms, time=clock.now())
        taken = {"conversation": "chat 1", "taken_by": make_staff("operations"), "taken_at": clock.now(), "left": 0}
        buy, sell = (
            ClientOrder.objects.create(
                agent_id=agent_id,
                contract=trade.contract,
                side=side,
                own_account=own_account,
                good_till=trade.day,
                status="filled",
                **terms | taken,
            )
            for side, agent_id in zip(("buy", "sell"), parties.values(), strict=True)
        )
        Application.objects.create(trade=trade, buy=buy, sell=sell, ground="large")
        return trade

    def run(self, moment):
        """What the workers do at that moment."""
        self.set_clock(moment)
        with locked_books(Book.objects.values_list("pk", flat=True)):
            pass
        tasks.publish_trades()
        tasks.publish_quotes()
        daily_prices.publish_due()


@pytest.fixture
def market(db, set_clock):
    """On Tuesday 3 November 2026."""
    set_clock("2026-11-03 09:00")
    switch_segment(None, "cimd", True, "Launch")
    assess()
    set_clock("2026-11-03 10:00")
    return Market(set_clock)
