from datetime import date
from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from agents import intermediaries
from agents.access import Right, actor_for, actors_of
from agents.models import Agent, Intermediary, Power
from agents.users import add_user, set_roles
from common import clock
from common.errors import Refused
from common.models import AuditEntry, Document
from common.revision import current_revision
from tests.factories import api_client_for, make_agent_user, make_eic, make_staff
from tests.trading.conftest import MONTH, Trader
from trading import journal, order_entry
from trading.models import KillSwitchPull, Order
from trading.proofs.tables import find_faults

ORDERS = "/api/v1/orders/"
SALE = {"product": MONTH, "side": "sell", "quantity": 10, "price": "30"}


def deed(content=b"%PDF-1.7 deed"):
    return SimpleUploadedFile("deed.pdf", content)


def empower(holder, agent, first=None, last=None):
    return intermediaries.grant_power(None, holder, agent, first or clock.today(), last, deed())


def agents_of(user):
    return [actor.agent_id for actor in actors_of(current_revision(), user.pk)]


def browser(user):
    client = Client(headers={"Accept": "text/html"})
    client.force_login(user)
    return client


class Desk:
    """A representative entity with powers from Ana and Ben."""

    def __init__(self):
        self.ana, self.ben = Trader("Ana"), Trader("Ben")
        self.company = intermediaries.add_representative_entity(None, "Example Desk", make_eic(), "desk@desk.example")
        self.powers = [empower(self.company, each.agent) for each in (self.ana, self.ben)]
        self.user = add_user(None, self.company, "desk", ["trader", "risk_officer"])
        self.api = api_client_for(self.user, self.company)

    def send(self, trader=None, **terms):
        headers = {"X-Agent": trader.agent.eic} if trader else {}
        return self.api.post(ORDERS, SALE | terms, format="json", headers=headers)


@pytest.fixture
def desk(db, set_clock):
    set_clock("2026-11-03 10:00")
    return Desk()


def refusal(response):
    return response.status_code, response.json()["code"]


def test_an_order_records_the_agent_and_the_representative(desk):
    number = desk.send(desk.ben).json()["id"]
    order = Order.objects.get()
    assert (order.agent, order.representative, order.entered_by) == (desk.ben.agent, desk.company, desk.user)
    shown = desk.ben.api.get(f"{ORDERS}{number}/").json()
    assert (shown["agent"], shown["representative"]) == (desk.ben.agent.eic, desk.company.eic)
    own = desk.ben.place("S 5@31")
    assert desk.ben.api.get(f"{ORDERS}{own.pk}/").json()["representative"] is None

    named = {"X-Agent": desk.ben.agent.eic.lower()}
    desk.api.patch(f"{ORDERS}{own.pk}/", {"price": "32"}, format="json", headers=named)
    desk.api.delete(f"{ORDERS}{own.pk}/", headers=named)
    commands = [entry.decoded().command for entry in journal.read(order.contract_id)][-4:]
    assert [each.representative for each in commands] == [desk.company.pk, None, desk.company.pk, desk.company.pk]
    assert "Example Desk" in browser(make_staff("supervision")).get(f"/admin/trading/order/{number}/change/").text

    assert list(find_faults()) == []
    Order.objects.filter(pk=number).update(representative=None)
    [fault] = find_faults()
    assert "representative_id" in fault


def test_the_api_never_guesses_the_agent(desk):
    assert refusal(desk.send()) == (400, "agent_required")
    assert refusal(desk.send(Trader("Cruz"))) == (403, "no_power")
    assert refusal(desk.ana.api.get(ORDERS, headers={"X-Agent": desk.ben.agent.eic})) == (403, "no_power")
    assert desk.ana.api.get(ORDERS, headers={"X-Agent": desk.ana.agent.eic}).status_code == 200
    assert not Order.objects.exists()
    desk.send(desk.ana)
    assert desk.api.get(ORDERS, headers={"X-Agent": desk.ben.agent.eic}).json()["results"] == []


def test_two_agents_of_one_representative_may_trade_but_none_with_itself(desk):
    desk.ana.place("S 10@30")
    assert refusal(desk.send(desk.ana, side="buy"))[1] == "self_match"
    assert desk.send(desk.ben, side="buy").json()["status"] == "filled"


def test_a_representatives_order_costs_no_more_queries(desk):
    def queries(send):
        send()
        send()
        with CaptureQueriesContext(connection) as captured:
            assert send().status_code == 201
        return len(captured)

    assert queries(lambda: desk.send(desk.ana)) == queries(lambda: desk.ana.api.post(ORDERS, SALE, format="json"))


def test_a_revocation_stops_even_a_request_on_its_way_and_leaves_the_orders(desk, mails):
    number = desk.send(desk.ana).json()["id"]
    on_its_way = actor_for(desk.user, desk.ana.agent)
    administrator = browser(make_agent_user(desk.ana.agent, "administrator"))
    assert "Example Desk" in administrator.get("/portal/powers/").text
    assert administrator.get(f"/portal/powers/{desk.powers[0].pk}/document/").content == b"%PDF-1.7 deed"
    assert administrator.post(f"/portal/powers/{desk.powers[1].pk}/revoke/").status_code == 404
    assert "Revoked" in administrator.post(f"/portal/powers/{desk.powers[0].pk}/revoke/", follow=True).text

    assert refusal(desk.send(desk.ana)) == (403, "no_power")
    with pytest.raises(Refused, match="no power"):
        order_entry.place(on_its_way, desk.ana.request("S 5@31"))
    with pytest.raises(Refused, match="no power"):
        order_entry.cancel(on_its_way, number)
    assert Order.objects.get().status == "open"
    assert desk.send(desk.ben).status_code == 201
    told = {mail["To"] for mail in mails() if "revoked" in mail.get_content()}
    assert told == {desk.company.email, desk.ana.agent.email}


def test_a_power_holds_from_its_first_day_to_its_last(desk, set_clock):
    cruz = Trader("Cruz").agent
    empower(desk.company, cruz, date(2026, 11, 4), date(2026, 11, 4))
    for moment, held in ("03 23:59", False), ("04 00:00", True), ("04 23:59", True), ("05 00:00", False):
        set_clock(f"2026-11-{moment}")
        assert (cruz.pk in agents_of(desk.user)) == held


def test_each_tab_keeps_its_own_agent(desk):
    client, page = browser(desk.user), "/portal/kill-switch/"
    ana, ben = desk.ana.agent, desk.ben.agent
    assert client.get(page).url == f"{page}?for={ana.eic}"
    assert f'data-acting-for="{ben.eic}"' in client.get(f"{page}?for={ben.eic}").text
    # A new tab opens for the last choice, but the first tab's links and forms are still Ana's.
    assert urlsplit(client.get(page).url).query == f"for={ben.eic}"
    first_tab = {"Referer": f"http://testserver{page}?for={ana.eic}"}
    assert client.get("/portal/messages/", headers=first_tab).url == f"/portal/messages/?for={ana.eic}"
    switched = client.post(f"/portal/messages/?for={ben.eic}", headers=first_tab)
    assert urlsplit(switched.url).query == f"for={ben.eic}"
    assert client.post(page, {"reason": "x"}).status_code == 400
    client.post(page, {"reason": "x"}, headers=first_tab)
    assert [pull.agent for pull in KillSwitchPull.objects.all()] == [ana]

    intermediaries.revoke_power(None, desk.powers[0])
    assert client.post(page, {"reason": "x"}, headers=first_tab).status_code == 403
    assert client.post(f"{page}?for={ana.eic}", {"reason": "x"}).status_code == 403
    assert KillSwitchPull.objects.count() == 1


def test_a_representing_agents_user_acts_for_others_only_while_appointed_and_employed(desk):
    cruz = Trader("Cruz")
    company = intermediaries.add_representing_agent(None, cruz.agent)
    empower(company, desk.ana.agent)
    assert agents_of(cruz.user) == [cruz.agent.pk]
    with pytest.raises(Refused, match="not a user"):
        intermediaries.appoint(None, company, desk.ben.user, ["trader"])
    with pytest.raises(Refused, match="The roles are"):
        intermediaries.appoint(None, company, cruz.user, ["administrator"])
    with pytest.raises(Refused, match="itself"):
        empower(company, cruz.agent)
    intermediaries.appoint(None, company, cruz.user, ["trader"])
    assert agents_of(cruz.user) == [cruz.agent.pk, desk.ana.agent.pk]
    # The token that it had is still for its own company alone.
    assert cruz.api.post(ORDERS, SALE, format="json").status_code == 201
    assert Order.objects.get().agent == cruz.agent
    token = api_client_for(cruz.user, company)
    assert token.get(ORDERS).status_code == 200
    set_roles(None, cruz.agent.memberships.get(), [])
    assert agents_of(cruz.user) == []
    assert token.get(ORDERS).status_code == 401


def test_a_withdrawn_agents_users_keep_only_invoices_and_its_representatives_nothing(desk):
    agent = desk.ana.agent
    user = make_agent_user(agent, "administrator", "trader", "invoices")
    Agent.objects.filter(pk=agent.pk).update(status=Agent.Status.WITHDRAWN)
    assert actor_for(user, agent).rights == {Right.INVOICES}
    assert actor_for(desk.ana.user, agent).rights == set()
    assert desk.ana.api.get(ORDERS).status_code == 403
    assert agents_of(desk.user) == [desk.ben.agent.pk]


def test_staff_set_up_a_representative_with_its_documents(desk):
    clerk, admin = browser(make_staff("admissions")), "/admin/agents/intermediary"
    page = clerk.post(f"{admin}/add_entity/", {"name": "Example Proxy", "eic": make_eic()}).url
    company = Intermediary.objects.get(name="Example Proxy")
    power = {"agent": desk.ana.agent.pk, "valid_from": "2026-11-03"}
    stored = Document.objects.count()
    assert "required" in clerk.post(f"{admin}/{company.pk}/grant_power/", power).text
    assert "not a PDF" in clerk.post(f"{admin}/{company.pk}/grant_power/", power | {"upload": deed(b"text")}).text
    assert (company.powers.count(), Document.objects.count()) == (0, stored)
    with pytest.raises(Refused, match="power of attorney"):
        intermediaries.grant_power(None, company, desk.ana.agent, clock.today())

    clerk.post(f"{admin}/{company.pk}/grant_power/", power | {"upload": deed()})
    clerk.post(f"{admin}/{company.pk}/file_document/", {"title": "Articles", "upload": deed(b"%PDF-articles")})
    clerk.post(f"{admin}/{company.pk}/add_user/", {"username": "proxy", "roles": ["read_only"]})
    assert actor_for(company.memberships.get().user, desk.ana.agent).rights == {Right.READ}
    assert "Articles" in clerk.get(page).text
    assert clerk.get(f"{admin}/documents/{company.documents.get().pk}/").content == b"%PDF-articles"
    download = clerk.get(f"/admin/agents/power/{Power.objects.latest('pk').pk}/document/")
    assert download["Content-Disposition"].startswith("attachment")
    done = set(AuditEntry.objects.values_list("action", flat=True))
    assert {"representative.added", "intermediary.document_filed", "power.downloaded"} <= done
