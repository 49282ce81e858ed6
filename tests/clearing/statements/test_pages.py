import csv
import subprocess
from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from agents.models import Portfolio
from clearing.end_of_day.intake import Horizon
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Margin
from clearing.statements.chart import chart_of
from common import clock
from products.catalogue import catalogue
from products.contracts import stored
from tests.clearing.end_of_day.helpers import clear_until, settle, trade
from tests.clearing.notifications.deals import deal
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff
from tests.switches import run_segments
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.django_db


@pytest.fixture
def agents(set_clock):
    set_clock("2026-11-03 10:00")
    return [make_agent(f"Example {name}, S.A.") for name in ("Ana", "Ben", "Cruz")]


def call(agent, route, *arguments, **query):
    return api_client_for(make_agent_user(agent), agent).get(reverse(f"api:{route}", args=arguments), query)


def contract(code):
    return stored(catalogue("mibgas").resolve(code))


def mark_cleared():
    return ClearingDay.objects.create(segment="futures", cleared_at=clock.now(), **Horizon.now(clock.today())._asdict())


def enter(model, cleared, agent, code, **fields):
    holding = {"agent": agent, "portfolio": agent.portfolios.earliest("pk"), "contract": contract(code)}
    return model.objects.create(clearing_day=cleared, day=cleared.day, **holding, **fields)


def test_the_ladder_nets_portfolios_and_open_interest_nets_agents(agents, client):
    ana, ben, cruz = agents
    deal(ben, ana, 30, "GQES 27Q1")
    deal(ana, cruz, 100, "GQES 27Q1", portfolio=Portfolio.objects.create(agent=ana, name="values"))
    deal(ana, ben, 5, "GMES 2702")
    cancel_trades(None, [deal(ana, ben, 9, "GMES 2701")], "Made in error")
    rows = [(row["product"], row["portfolios"], row["open_mwh"]) for row in call(ana, "positions").json()["results"]]
    assert rows == [("GQES 27Q1", {"main": -30, "values": 100}, 70 * 90), ("GMES 2702", {"main": 5, "values": 0}, 140)]
    client.force_login(make_staff("supervision"))
    assert "6,300" in client.get(reverse("admin:clearing_account_positions", args=[ana.pk])).text
    table = client.get(reverse("admin:clearing_open_interest"), {"format": "csv"}).getvalue().decode()
    assert table.splitlines()[1:] == ["futures,GQES 27Q1,100,9000", "futures,GMES 2702,5,140"]


def test_net_gas_adds_up_overlapping_contracts(agents, client):
    ana, ben, _cruz = agents
    deal(ana, ben, 10, "GQES 27Q1")
    deal(ben, ana, 25, "GMES 2702")
    period = {"since": "2027-01-31", "until": "2027-02-01"}
    assert [day["net_mwh"] for day in call(ana, "net_gas", **period).json()["results"]] == [10, -15]
    client.force_login(make_agent_user(ana))
    assert "1 Feb 2027: -15 MWh" in client.get(reverse("portal:net_gas"), period).text


@pytest.mark.parametrize("query", [{"since": "soon"}, {"until": "2020-01-01"}, {"until": "9999-12-31"}])
def test_a_wrong_period_is_refused(agents, query):
    response = call(agents[0], "net_gas", **query)
    assert (response.status_code, response.json()["detail"].split(":")[0]) == (400, *query)


def test_bars_rise_and_hang_from_zero():
    days = [date(2027, 1, 1), date(2027, 1, 2)]
    chart = chart_of(days, dict(zip(days, [30, -10], strict=True)))
    assert [(bar.y, bar.height) for bar in chart.bars] == [(0, 75), (75, 25)]


def test_a_contract_is_traced_through_all_its_parents(agents, set_clock):
    set_clock("2027-01-04 10:00")  # April has its order book, and so this code, from January.
    ana, ben, _cruz = agents
    cleared = mark_cleared()
    year, quarter, month = "GYES 27", "GQES 27Q2", "GMES 2704"
    line = [(year, year), (year, quarter), (quarter, quarter), (quarter, month)]
    for parent, child in [*line, (year, "GQES 27Q3"), (quarter, "GMES 2705")]:
        enter(CascadeLeg, cleared, ana, child, parent=contract(parent), quantity=1, price=30)
    legs = call(ana, "cascades", product=month).json()["results"]
    assert [(leg["parent"], leg["product"]) for leg in reversed(legs)] == line
    assert call(ben, "cascades").json()["results"] == []


@pytest.fixture
def cleared(agents):
    ana, ben, _cruz = agents
    deal(ben, ana, 5, "GMES 2702", "31.5")
    cleared = mark_cleared()
    for code in ("GMES 2701", "GMES 2702"):
        enter(Margin, cleared, ana, code, amount=Decimal("10.005"))
    enter(Margin, cleared, ben, "GMES 2701", amount=Decimal("-777"))
    enter(Delivery, cleared, ana, "GMES 2611", gas_day=cleared.day, quantity_mwh=1, price=30, value=Decimal("-30.004"))
    return cleared


def test_a_statement_rounds_lines_and_totals_from_exact_amounts(agents, cleared):
    ana, _ben, cruz = agents
    (totals,) = call(ana, "daily_statements", day="2026-11-03").json()["results"]
    assert (totals["margin"], totals["delivery"], totals["total"]) == ("20.01", "-30.00", "-9.99")
    lines = call(ana, "daily_statement", totals["id"]).json()["lines"]
    assert [(line["kind"], line["quantity"], line["amount"]) for line in lines] == [
        ("trade", -5, None),
        ("margin", None, "10.01"),
        ("margin", None, "10.01"),
        ("delivery", 1, "-30.00"),
    ]
    table = csv.DictReader(call(ana, "daily_statement_csv", cleared.pk).getvalue().decode().splitlines())
    assert [row["exact_amount"] for row in table] == ["", "10.005", "10.005", "-30.004"]
    assert call(cruz, "daily_statement", cleared.pk).status_code == 404


def test_the_pdf_has_the_agents_figures_alone(agents, cleared, program):
    pdf = call(agents[0], "daily_statement_pdf", cleared.pk).content
    words = subprocess.run([program("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert "Example Ana" in words and "-9.99" in words
    assert "Example Ben" not in words and "777" not in words


def test_a_later_cancellation_leaves_a_statement_alone_and_shows_in_the_next(agents, set_clock):
    ana, ben, _cruz = agents
    made = deal(ana, ben, 5, "GMES 2702")
    first = mark_cleared()
    before = call(ana, "daily_statement", first.pk).json()
    set_clock("2026-11-04 10:00")
    cancel_trades(None, [made], "Made in error")
    second = mark_cleared()
    enter(Margin, second, ana, "GMES 2702", amount=0, correction=True)
    assert call(ana, "daily_statement", first.pk).json() == before
    line = call(ana, "daily_statement", second.pk).json()["lines"][0]
    assert (line["trade"], line["quantity"], line["correction"]) == (made.reference, -5, True)


@pytest.mark.parametrize("page", ["positions", "net_gas", "cascades", "daily_statements", "daily_statement"])
def test_more_records_cost_no_more_queries(agents, cleared, client, page):
    ana, ben, _cruz = agents
    client.force_login(make_agent_user(ana))
    address = reverse(f"portal:{page}", args=[cleared.pk] if page == "daily_statement" else [])

    def queries_with(codes):
        for code in codes:
            deal(ana, ben, 5, code)
            enter(Margin, cleared, ana, code, amount=1)
            enter(CascadeLeg, cleared, ana, code, parent=contract("GYES 27"), quantity=1, price=30)
        client.get(address)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    assert queries_with(["GMES 2701"]) == queries_with([f"GMES 27{month:02}" for month in range(2, 12)]) <= 35


def test_the_statements_of_a_real_clearing_show_margin_and_cascade(agents, set_clock):
    ana, ben, _cruz = agents
    set_clock("2026-12-31 12:00")
    run_segments("omip")
    trade("2026-12-21", "FGE Q1-27", ana, ben, 120, "30")
    settle(("2026-12-21", "FGE Q1-27", "31"))
    clear_until("2026-12-30")
    days = call(ana, "daily_statements").json()["results"]
    assert sum(Decimal(day["total"]) for day in days) == 120 * 90
    lines = call(ana, "daily_statement", days[-1]["id"]).json()["lines"]
    assert [(line["kind"], line["price"]) for line in lines] == [("trade", "30.000"), ("margin", "31.000")]
    ladder = call(ana, "positions").json()["results"]
    assert [row["open_mwh"] for row in ladder] == [120 * 31, 120 * 28, 120 * 31]
    legs = call(ana, "cascades", product=ladder[1]["product"]).json()["results"]
    assert {(leg["parent"], leg["quantity"]) for leg in legs} == {("FGE Q1-27", 120), ("FGE Q1-27", -120)}
