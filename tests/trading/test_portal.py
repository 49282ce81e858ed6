import pytest

from tests.factories import make_agent_user
from tests.pages import table_rows
from tests.trading.conftest import MONTH

pytestmark = pytest.mark.usefixtures("continuous")

SCREEN, TRADES = "/portal/trading/", "/portal/trades/"


@pytest.fixture
def trades(ana, ben, cruz):
    ana.place("S 10@30.10", ref="mine")
    ben.place("B 4@30.10", ref="theirs")
    ben.place("S 5@28", "GYES 28")
    cruz.place("B 5@28", "GYES 28")


def test_an_agent_sees_its_own_side_of_its_own_trades(client, ana, trades):
    client.force_login(ana.user)
    page = client.get(TRADES)
    assert [row[2:] for row in table_rows(page)] == [
        [MONTH, "Sell", "30.10", "4", "112", "Continuous market", "main", "mine"]
    ]
    assert "Example Ben" not in page.text


@pytest.mark.parametrize(
    ("query", "status", "products"),
    [
        ("product=gyes", 200, ["GYES 28"]),
        ("since=2026-11-03&until=2026-11-03", 200, ["GYES 28", MONTH]),
        ("since=2026-11-04", 200, []),
        ("since=soon", 400, []),
    ],
)
def test_trades_are_filtered(client, ben, trades, query, status, products):
    client.force_login(ben.user)
    page = client.get(f"{TRADES}?{query}")
    assert (page.status_code, [row[2] for row in table_rows(page)]) == (status, products)


@pytest.mark.parametrize(("role", "has_ticket"), [("trader", True), ("read_only", False)])
def test_only_a_trader_gets_the_ticket(client, ana, role, has_ticket):
    client.force_login(make_agent_user(ana.agent, role))
    page = client.get(SCREEN)
    assert (page.status_code, 'id="ticket"' in page.text) == (200, has_ticket)


@pytest.mark.parametrize("address", [SCREEN, TRADES])
def test_the_pages_need_the_right_to_read(client, ana, address):
    assert client.get(address).url.startswith("/portal/login/")
    client.force_login(make_agent_user(ana.agent, "invoices"))
    assert client.get(address).status_code == 403
