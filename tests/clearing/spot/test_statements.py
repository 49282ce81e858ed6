import csv
from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from clearing.spot_settlement import statements
from clearing.spot_settlement.models import CashStatement, SettlementPeriod
from clearing.spot_settlement.proofs import statements_add_up
from clearing.spot_settlement.receivers import unsettled_business
from common import outbox
from common.errors import Refused
from products.switching.objections import objections_to_stopping
from tests.factories import make_agent_user, make_staff
from trading.models import Trade
from trading.trade_cancellation import cancel_trades


@pytest.fixture
def traded(ana, ben):
    """Ana buys for 2,400 € and sells for 310 €."""
    ben.place("S 80@30")
    ana.place("B 80@30")
    ana.place("S 10@31")
    ben.place("B 10@31")


@pytest.fixture
def issued(traded, set_clock):
    set_clock("2026-11-09 06:00")
    statements.close_due_periods()


def statement_of(trader):
    return CashStatement.objects.filter(agent=trader.agent).latest("pk")


def test_a_week_closes_once_when_its_last_gas_day_ends(traded, ana, ben, set_clock):
    set_clock("2026-11-09 05:59")
    statements.close_due_periods()
    assert not SettlementPeriod.objects.exists()
    set_clock("2026-11-09 06:00")
    statements.close_due_periods()
    statements.close_due_periods()
    assert str(SettlementPeriod.objects.get()) == "2026-11-02 – 2026-11-08"
    own = statement_of(ana)
    assert (own.collections, own.payments, own.net, statement_of(ben).net) == (310, 2400, -2090, 2090)
    assert not list(statements_add_up())


def test_sundays_trade_for_monday_waits_for_the_next_week_and_stays_covered(traded, ana, ben, set_clock):
    set_clock("2026-11-08 10:00")
    ben.place("S 10@30", "TVB DA Mo261109")
    ana.place("B 10@30", "TVB DA Mo261109")
    set_clock("2026-11-09 06:00")
    statements.close_due_periods()
    assert (ana.usage.trades, ana.usage.statements) == (300, 2090)


def test_payment_frees_the_guarantee_once(issued, ana, client):
    assert ana.usage.free == 910
    client.force_login(make_staff("finance"))
    page = reverse("admin:clearing_cashstatement_mark_paid", args=[statement_of(ana).pk])
    assert client.post(page, {"paid_on": "2026-11-09", "reference": "T-1"}).status_code == 302
    assert ana.usage.free == 3000
    with pytest.raises(Refused, match="already"):
        statements.mark_paid(None, statement_of(ana), date(2026, 11, 9), "T-2")


def test_a_trade_cancelled_after_its_statement_is_reversed_on_the_next(issued, ana, ben, set_clock):
    cancel_trades(None, [Trade.objects.get(quantity=80)], "Error")
    set_clock("2026-11-30 06:00")
    statements.close_due_periods()
    assert (statement_of(ana).net, statement_of(ben).net, SettlementPeriod.objects.count()) == (2400, -2400, 2)


def test_the_invoicing_party_gets_a_file_that_nets_to_zero(issued, settings, tmp_path):
    settings.OUTBOX_DIR = tmp_path
    outbox.deliver_due()
    rows = list(
        csv.DictReader((tmp_path / "gas-invoicing/collections-payments-2026-11-08.csv").read_text().splitlines())
    )
    assert sorted(Decimal(row["amount"]) for row in rows) == [-2400, -310, 310, 2400]


@pytest.mark.parametrize(("file_format", "start"), [("csv", b"statement,"), ("xlsx", b"PK")])
def test_staff_download_a_period(issued, client, file_format, start):
    client.force_login(make_staff("finance"))
    page = reverse("admin:clearing_settlementperiod_download", args=[SettlementPeriod.objects.get().pk])
    assert client.post(page, {"file_format": file_format}).content.startswith(start)


def test_an_agents_file_does_not_name_its_counterparty(issued, ana, ben, client):
    client.force_login(make_agent_user(ana.agent, "invoices"))
    text = client.get(reverse("portal:cash_statement", args=[statement_of(ana).pk]), {"format": "csv"}).getvalue()
    assert (ana.agent.eic.encode() in text, ben.agent.eic.encode() in text) == (True, False)


def test_no_withdrawal_until_all_is_delivered_and_paid(traded, ana, set_clock):
    assert "70 MWh" in next(unsettled_business(ana.agent, "spot"))
    assert not list(unsettled_business(ana.agent, "futures"))
    set_clock("2026-11-09 06:00")
    statements.close_due_periods()
    assert "unpaid" in next(unsettled_business(ana.agent, "spot"))
    statements.mark_paid(None, statement_of(ana), date(2026, 11, 9), "T-1")
    assert not list(unsettled_business(ana.agent, "spot"))


def test_unpaid_statements_keep_the_segment_running(issued):
    assert "Unpaid statements of collections and payments: 2." in objections_to_stopping("spot")
