from decimal import Decimal

import pytest

from reporting.surveillance.examination import examine_due
from reporting.surveillance.models import Examination, SurveillanceAlert
from tests.trading.conftest import MONTH, Trader
from trading import daily_prices, sessions
from trading.otc import closing, decisions, registration


def stranger(name):
    trader = Trader(name)
    trader.agent.vat_id = f"ESB{trader.agent.pk:08}"
    trader.agent.save()
    return trader


@pytest.fixture
def ana(db, set_clock):
    set_clock("2026-11-03 10:00")
    return stranger("Ana")


@pytest.fixture
def ben(ana):
    return stranger("Ben")


@pytest.fixture
def cruz(ana):
    return stranger("Cruz")


def sell(seller, buyer, amounts, product=MONTH):
    seller.place(f"S {amounts}", product)
    assert buyer.place(f"B {amounts}", product).status == "filled"


def sell_otc(seller, buyer, price, product=MONTH, quantity=100):
    deal = registration.Deal(
        f"{product}{price}".replace(" ", ""), product, buyer.agent.eic, seller.agent.eic, quantity, Decimal(price)
    )
    decisions.confirm(buyer.actor, registration.register(seller.actor, deal)[0].pk)


@pytest.fixture
def close(set_clock):
    """Ends the day as the workers do, and gives a detector's alerts."""

    def close(detector=None, day="2026-11-03"):
        set_clock(f"{day} 18:01")
        sessions.run_due_steps()
        closing.close_due()
        daily_prices.publish_due()
        examine_due()
        assert not Examination.objects.exclude(failure="")
        alerts = SurveillanceAlert.objects.order_by("id")
        return list(alerts.filter(detector=detector) if detector else alerts)

    return close
