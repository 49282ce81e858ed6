from datetime import date
from decimal import Decimal

import pytest

from agents.applications import checklist, opening
from agents.authorisations.models import Kind, ListInUse
from clearing.end_of_day.models import ClearingDay
from clearing.end_of_day.run import clear_due
from clearing.notifications.netting import traded_on
from common.errors import Refused
from invoicing.fees import set_fee
from invoicing.models import InvoiceLine
from invoicing.monthly_run import issue_month
from products.catalogue import catalogue
from tests.factories import make_agent
from tests.trading.instruments.conftest import MARCH
from trading import sessions
from trading.models import Trade
from trading.otc.service_hours import open_session


def test_gas_at_pvb_is_not_authorised_cleared_or_notified(ana, ben, set_clock):
    ListInUse.objects.create(kind=Kind.AREAS, scope="PVB", in_use_from=date(2026, 1, 1), listed_for=date(2026, 1, 1))
    ana.place("S 10@30", "PVB MWh 2612")
    ben.place("B 10@30", "PVB MWh 2612")
    assert Trade.objects.get().volume_mwh == 310
    set_clock("2026-11-04 10:00")
    sessions.run_due_steps()
    clear_due()
    assert not ClearingDay.objects.exists()
    assert traded_on([date(2026, 12, 1)]) == {}


def test_it_takes_no_registrations():
    with pytest.raises(Refused, match="voice desk"), open_session(catalogue("cimd").resolve(MARCH), date(2026, 11, 3)):
        pass


@pytest.mark.parametrize(
    ("segments", "gas_items"), [(["cimd"], []), (["cimd", "futures"], ["gas_market", "accredited", "clearing"])]
)
def test_the_checklist_asks_for_no_ccp_or_gas_market(segments, gas_items):
    application = opening.open_application(None, make_agent(segments=()), segments, "Example", "a@example.org")
    assert [line.item for line in checklist.lines_of(application)] == [*gas_items, "powers", "contract", "fee"]


def test_the_trading_fee_is_charged_on_real_hours(ana, ben, set_clock):
    dates = {"valid_from": date(2026, 11, 3), "notified_on": date(2026, 9, 1)}
    set_fee(None, kind="trading", segment="cimd", amount=Decimal("0.01"), **dates)
    ana.place("S 4@-5", MARCH)
    ben.place("B 4@-5", MARCH)
    set_clock("2026-12-01 10:00")
    sessions.run_due_steps()
    issue_month(date(2026, 11, 1))
    assert [line.amount for line in InvoiceLine.objects.all()] == [Decimal("29.72")] * 2
