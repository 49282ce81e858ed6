import pytest

from agents.models import Message
from common import jobs
from common.errors import Refused
from tests.trading.conftest import MONTH
from trading.models import DailyPrice, Order, Trade
from trading.trade_cancellation import cancel_trades
from trading.withdrawals import withdraw_orders_of

pytestmark = pytest.mark.usefixtures("continuous")


def test_a_cancelled_trade_takes_its_orders_out_and_its_prices_are_published_again(ana, ben, set_clock):
    ana.place("S 10@30")
    ben.place("B 10@30")
    carried = ana.place("S 50@40", validity="carry", ref="wrong", confirm=True)
    ben.place("B 10@40", confirm=True)
    set_clock("2026-11-03 18:01")
    jobs.run_all()
    wrong = Trade.objects.get(price=40)
    cancel_trades(None, [wrong], "evident error")
    jobs.run_all()
    prices = DailyPrice.objects.filter(contract__code=MONTH).order_by("version")
    assert [(price.reference, price.volume_mwh) for price in prices] == [(35, 560), (30, 280)]
    carried.refresh_from_db()
    assert (carried.status, carried.reason) == ("withdrawn", "trade_cancelled")
    told = " ".join(message.text for message in Message.objects.of_agent(ana.agent.pk))
    assert "evident error" in told
    assert "withdrawn: wrong." in told
    with pytest.raises(Refused, match="already been cancelled"):
        cancel_trades(None, [wrong], "again")


def test_the_market_withdraws_just_the_orders_affected(ana, ben):
    kept = [ana.place("B 1@29"), ben.place("S 1@31")]
    ana.place("S 1@31")
    ana.place("S 1@31", "GQES 27Q2")
    assert withdraw_orders_of(ana.agent.pk, "not_authorised", None, lambda listing, side: side == "sell") == 2
    assert set(Order.objects.filter(status="open")) == set(kept)
