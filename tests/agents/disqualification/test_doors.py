from datetime import date

import pytest
from django.urls import reverse
from lxml import html

from agents.access import actor_for
from agents.disqualification.models import Disqualification
from agents.disqualification.operations import disqualify
from common import four_eyes
from common.errors import Refused
from common.models import Approval
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff
from tests.pages import table_rows
from trading import kill_switch

PAGE = "admin:agents_disqualification_disqualify"


def preview(client, agent):
    data = {"agent": agent.pk, "cause": "authorisation", "places": ["PVB"], "sales_only": "on", "reason": "Notice 12"}
    data["last_day"] = "2026-11-30"
    response = client.post(reverse(PAGE), data)
    return response, data | {"confirm": html.fromstring(response.content).xpath("//button[@name='confirm']/@value")[0]}


def test_staff_see_the_orders_first_and_a_second_person_approves(continuous, client, ana):
    four_eyes.switch(None, True)
    sale, _purchase, clerk = ana.place("S 10@31"), ana.place("B 10@29"), make_staff("operations")
    client.force_login(clerk)
    response, confirmed = preview(client, ana.agent)
    assert [row[:4] for row in table_rows(response)] == [[sale.ref, "GMES 2702", "Sell", "10"]]
    assert not Approval.objects.exists()

    assert client.post(reverse(PAGE), confirmed).status_code == 302
    approval = Approval.objects.get()
    sale.refresh_from_db()
    assert (sale.status, Disqualification.objects.count()) == ("open", 0)
    assert sale.ref in approval.summary
    with pytest.raises(Refused, match="someone else"):
        four_eyes.approve(clerk, approval)

    four_eyes.approve(make_staff("supervision"), approval)
    sale.refresh_from_db()
    record = Disqualification.objects.get()
    assert (sale.status, record.last_day) == ("withdrawn", date(2026, 11, 30))
    assert (
        b"sales of all products"
        in client.get(reverse("admin:agents_disqualification_change", args=[record.pk])).content
    )
    client.post(reverse("admin:agents_disqualification_lift", args=[record.pk]), {"reason": "Restored"})
    assert ana.place("S 10@31").status == "open"


def test_terms_changed_after_the_preview_are_shown_again(continuous, client, ana):
    four_eyes.switch(None, False)
    client.force_login(make_staff("admissions"))
    _response, confirmed = preview(client, ana.agent)
    assert client.post(reverse(PAGE), confirmed | {"sales_only": ""}).status_code == 200
    assert not Disqualification.objects.exists()
    client.post(reverse(PAGE), confirmed)
    assert Disqualification.objects.get().sales_only


def test_the_agent_sees_why_it_cannot_trade(continuous, client, ana, ben):
    disqualify(None, ana.agent, "ccp", "Margin call missed")
    kill_switch.pull(actor_for(make_agent_user(ana.agent, "risk_officer"), ana.agent), "")
    standing = ana.api.get(reverse("api:standing")).json()
    assert [each["code"] for each in standing["obstacles"]] == ["disqualified", "kill_switch"]
    assert [(each["cause"], each["segments"]) for each in standing["disqualifications"]] == [("ccp", ["futures"])]
    assert ben.api.get(reverse("api:standing")).json() == {
        "day": "2026-11-03",
        "obstacles": [],
        "disqualifications": [],
    }
    client.force_login(ana.user)
    page = client.get(reverse("portal:standing")).content.decode()
    assert "Margin call missed" in page
    assert "rule 2.4, point 5" in page


def test_an_admission_to_come_is_explained(continuous, db):
    agent = make_agent(admitted_on=date(2026, 12, 1))
    [obstacle] = api_client_for(make_agent_user(agent), agent).get(reverse("api:standing")).json()["obstacles"]
    assert "takes effect on 2026-12-01" in obstacle["detail"]
