from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from agents.access import actor_for
from common.errors import Refused
from common.models import AuditEntry
from common.revision import current_revision
from tests.factories import api_client_for, make_agent_user, make_staff
from trading import kill_switch, order_entry
from trading.models import KillSwitchPull, Order, Trade

pytestmark = pytest.mark.usefixtures("continuous")

SWITCH = "/api/v1/kill-switch/"
PAGE = "/portal/kill-switch/"


@pytest.fixture
def officer(ana):
    return make_agent_user(ana.agent, "risk_officer")


def test_the_switch_withdraws_one_agents_orders_and_bars_it_until_released(ana, ben, officer):
    api = api_client_for(officer, ana.agent)
    own = [ana.place("S 10@30", validity="carry"), ana.place("B 5@28", "GMES 2701")]
    other = ben.place("B 5@29")

    state = api.post(SWITCH, {"reason": "A program ran away"}).json()
    assert (state["pulled"], state["reason"], state["orders_withdrawn"]) == (True, "A program ran away", 2)
    assert api.post(SWITCH).json() == ana.api.get(SWITCH).json() == state
    assert ben.api.get(SWITCH).json() == {"pulled": False, "pulled_at": None, "reason": None, "orders_withdrawn": None}
    assert {(order.status, order.reason) for order in ana.agent.orders.all()} == {("withdrawn", "kill_switch")}
    with pytest.raises(Refused, match="kill switch is pulled"):
        ana.place("S 5@29")
    with pytest.raises(Refused, match="kill switch is pulled"):
        order_entry.modify(ana.actor, own[0].pk, order_entry.Modification(price=Decimal(29)))
    ben.place("B 5@30")
    assert not Trade.objects.exists()

    assert api.delete(SWITCH).json()["pulled"] is False
    ana.place("S 10@29")
    assert Order.objects.get(pk=other.pk).status == "filled"
    trail = AuditEntry.objects.filter(action__startswith="kill_switch").order_by("pk").values_list("action", "user")
    assert list(trail) == [("kill_switch.pulled", officer.pk), ("kill_switch.released", officer.pk)]


@pytest.mark.parametrize("moment", ["2026-11-03 09:31", "2026-11-03 19:00"])
def test_it_works_while_an_auction_is_matched_and_after_the_close(ana, officer, set_clock, moment):
    set_clock("2026-11-03 09:00")
    ana.place("S 10@30", validity="carry")
    set_clock(moment)
    assert kill_switch.pull(actor_for(officer, ana.agent)).orders_withdrawn == 1


@pytest.mark.parametrize(("role", "status"), [("administrator", 200), ("trader", 403), ("read_only", 403)])
def test_who_may_use_it(ana, client, role, status):
    user = make_agent_user(ana.agent, role)
    api = api_client_for(user, ana.agent)
    client.force_login(user)
    assert [api.post(SWITCH).status_code, api.delete(SWITCH).status_code, client.get(PAGE).status_code] == [status] * 3


def test_the_portal_pulls_and_releases_it_and_staff_see_it(ana, officer, client, admin_client):
    ana.place("S 10@30")
    client.force_login(officer)
    assert "Orders withdrawn: 1" in client.post(PAGE, {"reason": "Limit reached"}, follow=True).text
    admin_client.force_login(make_staff("supervision"))
    assert "Limit reached" in admin_client.get("/admin/trading/killswitchpull/").text
    client.post(PAGE, {"release": ""})
    assert KillSwitchPull.objects.get().released_by == officer


def test_the_check_costs_no_query(ana):
    revision = current_revision()
    kill_switch.require_released(revision, ana.agent.pk)
    with CaptureQueriesContext(connection) as queries:
        kill_switch.require_released(revision, ana.agent.pk)
    assert not queries
