from datetime import date

import pytest
from django.urls import reverse

from common import clock
from invoicing.line_trades.proofs import find_wrongly_billed_trades
from invoicing.models import BilledSide, Invoice
from invoicing.monthly_run import issue_month
from tests.factories import make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee, trade
from trading.models import TradeCancellation

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


@pytest.fixture
def trades():
    alfa, beta = make_agent("Alfa Example"), make_agent("Beta Example")
    fee("participation", "500")
    fee("trading", "0.01")
    made = trade(alfa, beta, 3100), trade(beta, alfa, 900, day=date(2026, 10, 16), origin="auction")
    issue_month(OCTOBER)
    return made


@pytest.mark.parametrize("route", ["portal:invoice_line", "admin:invoicing_line"])
def test_a_line_opens_into_its_trades_without_the_other_party(client, trades, route):
    bought, sold = trades
    TradeCancellation.objects.create(trade=sold, at=clock.now(), reason="Manifest error")
    client.force_login(make_agent_user(bought.buyer, "invoices") if "portal" in route else make_staff("auditor"))
    invoice = Invoice.objects.get(agent=bought.buyer, kind="monthly")
    participation, trading, absent = (reverse(route, args=[invoice.pk, position]) for position in (1, 2, 3))
    assert trading in client.get(participation).text
    page = client.get(trading).text
    assert "3,100" in page and page.count("cancelled since") == 1 and "Beta" not in page
    assert client.get(trading, {"format": "csv"}).getvalue().decode("utf-8-sig").splitlines() == [
        "trade_id,day,product,side,origin,price,volume_mwh,status",
        f"{bought.reference},2026-10-15,EXAMPLE PVB,buy,continuous,30.000,3100,charged",
        f"{sold.reference},2026-10-16,EXAMPLE PVB,sell,auction,30.000,900,cancelled",
    ]
    assert client.get(absent).status_code == 404


def test_an_agent_cannot_open_anothers_line(client, trades):
    client.force_login(make_agent_user(trades[0].buyer, "invoices"))
    address = reverse("portal:invoice_line", args=[Invoice.objects.get(agent=trades[0].seller).pk, 2])
    assert client.get(address).status_code == client.get(address, {"format": "csv"}).status_code == 404


def test_the_audit_finds_a_trade_on_the_wrong_line(trades):
    assert list(find_wrongly_billed_trades()) == []
    alfa, beta = trades[0].buyer, trades[0].seller
    line = Invoice.objects.get(agent=alfa).lines.get(kind="trading")
    september, anothers = trade(alfa, beta, 10, day=date(2026, 9, 30)), trade(beta, alfa, 5)
    for stray in september, anothers:
        BilledSide.objects.create(line=line, trade=stray, is_purchase=True)
    *strays, volume = find_wrongly_billed_trades()
    assert len(strays) == 2 and all("another agent's or another month's" in fault for fault in strays)
    assert volume == f"Invoice {line.invoice}: line 2 charges 4000.000 MWh, but its trades come to 4015."
