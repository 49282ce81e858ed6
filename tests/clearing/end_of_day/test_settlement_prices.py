from datetime import date, time
from decimal import Decimal

import pytest
from django.urls import reverse

from clearing.end_of_day import run
from clearing.end_of_day.models import Margin
from clearing.end_of_day.queries import last_cleared
from clearing.settlement_prices.models import PriceDeadline, SettlementPrice
from clearing.settlement_prices.receivers import previous_settlement_price
from common.errors import BadInput
from common.models import Alert, AuditEntry
from products.catalogue import catalogue
from tests.clearing.end_of_day.helpers import clear_until, faults, settle, total
from tests.factories import make_staff
from tests.site.test_routes import client_of
from tests.trading.conftest import MONTH, Trader
from trading import daily_prices, sessions

PAGE = "/admin/clearing/settlementprice/of/futures/2026-11-03/"


@pytest.fixture
def ana(db, set_clock):
    """She has bought 100 of February at 30, which is the session's last price."""
    set_clock("2026-11-03 17:10")
    buyer = Trader("Ana")
    Trader("Ben").place("S 100@30")
    buyer.place("B 100@30")
    set_clock("2026-11-03 18:05")
    sessions.run_due_steps()
    daily_prices.publish_due()
    return buyer


def test_the_last_price_becomes_final_at_the_deadline_and_then_stands_in(ana, set_clock):
    PriceDeadline.objects.create(segment="futures", final_at=time(18, 30))
    run.clear_due()
    assert not SettlementPrice.objects.exists()
    set_clock("2026-11-03 18:30")
    run.clear_due()
    assert last_cleared("futures").day == date(2026, 11, 3)
    assert not Alert.objects.filter(key__startswith="stand-ins").exists()
    assert previous_settlement_price(catalogue("mibgas").resolve(MONTH), date(2026, 11, 4)) == 30

    clear_until("2026-11-04")
    assert MONTH in Alert.objects.get(key__startswith="stand-ins").text
    assert ana.api.get(reverse("api:settlement_prices"), {"product": MONTH}).json()["results"] == [
        {"date": "2026-11-04", "product": MONTH, "price": "30.000", "stand_in": True},
        {"date": "2026-11-03", "product": MONTH, "price": "30.000", "stand_in": False},
    ]
    assert MONTH in client_of(ana.user).get(reverse("portal:settlement_prices")).text
    assert faults() == []


def test_staff_override_with_a_reason_and_make_final(ana):
    PriceDeadline.objects.create(segment="futures", final_at=None)
    staff = client_of(make_staff("operations"))
    clear_until("2026-11-03")
    assert "Waiting for staff" in staff.get(reverse("admin:clearing_clearingday_changelist")).text
    assert "Last price of the session" in staff.get(PAGE).text
    assert "Say why" in staff.post(PAGE, {MONTH: "30.5", "final": ""}).text
    assert not SettlementPrice.objects.exists()

    staff.post(PAGE, {MONTH: "30.5", "reason": "Late quotes", "final": ""})
    run.clear_due()
    assert total(Margin, "amount", agent=ana.agent) == 100 * 28 * Decimal("0.5")
    assert AuditEntry.objects.filter(action__startswith="settlement_price").count() == 2
    assert "cannot change" in staff.post(PAGE, {MONTH: "31", "reason": "Second thoughts"}).text
    for model in "settlementprice", "position", "margin":
        assert MONTH in staff.get(reverse(f"admin:clearing_{model}_changelist")).text


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("2026-11-04", MONTH, "30"), "has not been held"),
        (("2026-11-01", MONTH, "30"), "was not listed"),
        (("2026-11-03", MONTH, "-1"), "minimum price"),
        (("2026-11-03", "GMES 9", "30"), "not a contract code"),
    ],
)
def test_a_wrong_price_is_refused(db, set_clock, row, cause):
    set_clock("2026-11-03 18:05")
    with pytest.raises(BadInput, match=cause):
        settle(row)
