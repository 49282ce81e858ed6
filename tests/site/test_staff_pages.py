"""The staff home page, the search and an agent's page."""

from datetime import timedelta

import pytest
from django.contrib.admin import AdminSite
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from agents.models import Agent
from common import clock
from mibgas_site import health
from mibgas_site.search import finders
from tests.factories import make_agent, make_agent_user, make_staff
from tests.site.world import SECRET, make_world
from trading.models import Claim

pytestmark = pytest.mark.django_db


@pytest.fixture
def world(set_clock, settings, tmp_path, monkeypatch):
    set_clock("2026-11-03 10:00")
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    return make_world()


def panels(client, url, role=None):
    if role:
        client.force_login(make_staff(role))
    sections = html.fromstring(client.get(url).text).xpath("//section[contains(@class, 'work-panel')]")
    return {each.find("h2").text.strip(): " ".join(each.text_content().split()) for each in sections}


def search(client, text):
    return client.get(reverse("staff:search"), {"q": text})


def test_each_role_finds_its_own_work_at_home(client, world, set_clock):
    set_clock("2026-11-03 10:12")
    cache.clear()
    health.note_heartbeat("sessions")
    home = panels(client, "/admin/", "operations")
    assert f"{world.agent.name} Waiting for 12 minutes" in home["Claims"]
    assert "Sessions Running Mail and daily work Has not run" in home["Workers"]
    assert "Continuous trading" in home["Sessions"]
    assert "Claims 1 waiting" in panels(client, "/admin/", "supervision")["Waiting for colleagues"]

    clock_day = world.invoice.due_date + timedelta(days=1)
    set_clock(f"{clock_day} 10:00")
    home = panels(client, "/admin/", "finance")
    assert world.invoice.number in home["Invoices due"]
    assert "Overdue since" in home["Invoices due"]
    assert not {"Claims", "Workers"} & set(home)
    client.force_login(make_staff("admissions"))
    assert "Nothing waits for you." in client.get("/admin/").text


def test_an_agents_page_shows_each_role_its_part(client, admin_client, world):
    url = reverse("staff:agent", args=[world.agent.pk])
    assert f'href="{url}"' in admin_client.get("/admin/agents/agent/").text
    operations, finance = panels(client, url, "operations"), panels(client, url, "finance")
    assert "20 at 30.00" in operations["Latest orders"]
    assert "Sell" in operations["Latest trades"]
    assert "Claim or consultation filed" in operations["Timeline"]
    assert world.invoice.number not in str(operations)
    assert world.invoice.number in finance["Invoices"]
    assert not {"Latest orders", "Claims", "Users"} & set(finance)
    assert "Claim or" not in finance["Timeline"]

    links = set(html.fromstring(admin_client.get(url).text).xpath("//*[@id='content']//a/@href"))
    answers = {link: admin_client.get(link).status_code for link in links}
    assert answers == dict.fromkeys(links, 200)
    assert admin_client.get(reverse("staff:agent", args=[999999])).status_code == 404


def test_surveillance_alerts_are_on_an_agents_page_for_supervision_alone(client, db):
    agent = make_agent()
    url = reverse("staff:agent", args=[agent.pk])
    for roles, reads in (["supervision"], True), (["auditor", "operations", "finance", "admissions"], False):
        client.force_login(make_staff(*roles))
        with CaptureQueriesContext(connection) as queries:
            assert agent.eic in client.get(url).text
        assert any("reporting_surveillancealert" in query["sql"] for query in queries) == reads


def test_the_search_opens_what_the_user_may_see(client, admin_client, world):
    Agent.objects.filter(pk=world.agent.pk).update(name="Example Energía, S.L.", vat_id="ESB00000117")
    agent = reverse("staff:agent", args=[world.agent.pk])
    order = world.agent.orders.get(ref=SECRET)
    expected = {
        "energia example": agent,
        world.agent.eic.lower(): agent,
        "B-0000.0117": agent,
        SECRET: f"/admin/trading/order/{order.pk}/change/",
        world.trade.reference: f"/admin/trading/trade/{world.trade.pk}/change/",
        world.invoice.number.lower(): f"/admin/invoicing/invoice/{world.invoice.pk}/change/",
        "vat rates": "/admin/invoicing/vatrate/",
    }
    assert {text: search(admin_client, text).get("Location") for text in expected} == expected
    assert [row.link for row in finders._orders(str(order.pk))] == [expected[SECRET]]

    client.force_login(make_staff("admissions"))
    for text in SECRET, world.trade.reference, world.invoice.number, "vat rates", "9" * 40:
        assert "Nothing that you may see matches" in search(client, text).text
    assert "Null characters" in search(client, "a\0").text


def test_queries_do_not_grow_with_the_records(admin_client, world, django_assert_max_num_queries):
    for _each in range(6):
        make_agent()
        make_agent_user(world.agent, "trader")
        Claim.objects.create(agent=world.agent, kind="consultation", text="Why?", filed_at=clock.now())
    budgets = {"/admin/": 23, reverse("staff:agent", args=[world.agent.pk]): 70, "/admin/find/?q=example": 17}
    for url, budget in budgets.items():
        admin_client.get(url)
        with django_assert_max_num_queries(budget):
            assert admin_client.get(url).status_code == 200


def test_orders_trades_and_invoices_are_searched_through_indexes(db):
    make_agent()
    with CaptureQueriesContext(connection) as queries:
        for find in finders._orders, finders._trades, finders._invoices:
            find("123")
    on_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        if not on_sqlite:
            cursor.execute("SET LOCAL enable_seqscan = off")
        for query in queries:
            cursor.execute(f"EXPLAIN {'QUERY PLAN' * on_sqlite} {query['sql']}")
            plan = str(cursor.fetchall())
            for table in "trading_order", "trading_trade", "invoicing_invoice":
                assert f"SCAN {table}" not in plan
                assert f"Seq Scan on {table}" not in plan


def test_only_an_apps_own_index_lists_its_models(admin_client, monkeypatch):
    assert reverse("admin:agents_agent_changelist") in admin_client.get(reverse("admin:app_list", args=["agents"])).text
    monkeypatch.setattr(AdminSite, "get_app_list", lambda *arguments: pytest.fail("every model was listed"))
    for route in "admin:index", "admin:agents_agent_changelist":
        assert admin_client.get(reverse(route)).status_code == 200
