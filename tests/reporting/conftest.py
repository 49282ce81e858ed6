from datetime import date
from decimal import Decimal

import pytest

from products.catalogue import catalogue
from products.contracts import stored
from tests.factories import market_time
from trading.models import DailyPrice


@pytest.fixture
def publish(db, set_clock):
    set_clock("2026-11-03 19:00")

    def publish(code, day, closed=True, version=1, volume_mwh=None, **prices):
        return DailyPrice.objects.create(
            contract=stored(catalogue("mibgas").resolve(code)),
            day=date.fromisoformat(day),
            version=version,
            published_at=market_time(f"{day} 18:00"),
            closed=closed,
            volume_mwh=volume_mwh,
            **{name: Decimal(price) for name, price in prices.items()},
        )

    return publish


@pytest.fixture
def closed_day(publish):
    prices = {"reference": "30.15", "auction": "30", "last": "30.2", "maximum": "30.4", "minimum": "29.9"}
    publish("GMES 2702", "2026-11-02", **prices, spread_percent="1.25", volume_mwh=2800)
    publish("GYES 28", "2026-11-02", volume_mwh=0)
