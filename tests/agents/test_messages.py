import pytest
from django.test import Client
from lxml import html

from agents.models import MaintenanceNotice, Message
from common.models import AuditEntry
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff

SEND = "/admin/agents/message/send/"
ANNOUNCE = "/admin/agents/maintenancenotice/announce/"
WINDOW = {"starts_at": "2026-11-03T20:00", "ends_at": "2026-11-03T22:00", "work": "100% new disks"}


class Reader:
    def __init__(self, agent=None):
        self.agent = agent or make_agent()
        user = make_agent_user(self.agent)
        self.api = api_client_for(user, self.agent)
        self.portal = Client()
        self.portal.force_login(user)

    def menu(self):
        [link] = html.fromstring(self.portal.get("/portal/account/").content).xpath("//a[@href='/portal/messages/']")
        return " ".join(link.text_content().split())

    def listed(self, what):
        return self.api.get(f"/api/v1/{what}/").json()["results"]


@pytest.fixture
def staff(client, db, set_clock):
    set_clock("2026-11-03 10:00")
    client.force_login(make_staff("operations"))
    return client


def test_a_message_reaches_only_its_agent_and_stays_text(staff):
    one, other = Reader(), Reader()
    text = "Up 5% %(x)s <b>today</b>"
    staff.post(SEND, {"to": one.agent.pk, "topic": "market", "text": text})
    staff.post(SEND, {"to": "all", "topic": "market", "text": "Good morning"})
    assert [(each["text"], each["to_all"]) for each in one.listed("messages")] == [
        ("Good morning", True),
        (text, False),
    ]
    assert [each["text"] for each in other.listed("messages")] == ["Good morning"]
    assert "Up 5% %(x)s &lt;b&gt;" in one.portal.get("/portal/messages/").text
    assert "Up 5%" not in other.portal.get("/portal/messages/").text
    assert "Up 5%" in staff.get("/admin/agents/message/", {"q": "today"}).text
    assert AuditEntry.objects.filter(action="message.sent").count() == 2
    assert len(one.api.get("/api/v1/messages/?since=2026-11-03").json()["results"]) == 2
    assert one.api.get("/api/v1/messages/?since=2026-11-04").json()["results"] == []


def test_each_user_has_an_unread_count(staff, monkeypatch):
    monkeypatch.setattr("agents.message_views.PAGE_SIZE", 2)
    reader = Reader()
    colleague = Reader(reader.agent)
    for text in "abc":
        staff.post(SEND, {"to": "all", "topic": "market", "text": text})
    assert reader.menu() == "Messages 3 unread"
    reader.portal.get("/portal/messages/")
    assert (reader.menu(), colleague.menu()) == ("Messages 1 unread", "Messages 3 unread")
    colleague.portal.post("/portal/messages/")
    assert (reader.menu(), colleague.menu()) == ("Messages 1 unread", "Messages")


def test_a_message_needs_a_recipient_and_the_right(staff):
    assert staff.post(SEND, {"topic": "market", "text": "x"}).context["form"].has_error("to")
    staff.force_login(make_staff("auditor"))
    assert staff.post(SEND, {"to": "all", "topic": "market", "text": "x"}).status_code == 403
    assert not Message.objects.exists()


def test_maintenance_shows_until_it_ends(staff, set_clock):
    reader = Reader()
    staff.post(ANNOUNCE, WINDOW)
    assert "2026-11-03 20:00 – 22:00: 100% new disks" in reader.listed("messages")[0]["text"]
    set_clock("2026-11-03 21:59")
    assert "100% new disks" in reader.portal.get("/portal/account/").text
    assert [each["starts_at"] for each in reader.listed("maintenance")] == ["2026-11-03T20:00:00+01:00"]
    set_clock("2026-11-03 22:00")
    assert "100% new disks" not in reader.portal.get("/portal/account/").text
    assert reader.listed("maintenance") == []


def test_maintenance_is_called_off_once(staff):
    reader = Reader()
    assert "end must be after" in staff.post(ANNOUNCE, WINDOW | {"ends_at": "2026-11-03T19:00"}).text
    staff.post(ANNOUNCE, WINDOW)
    notice = f"/admin/agents/maintenancenotice/{MaintenanceNotice.objects.get().pk}"
    assert f"{notice}/call_off/" in staff.get(f"{notice}/change/").text
    staff.post(f"{notice}/call_off/", {"reason": "Not needed"})
    assert "already called off" in staff.post(f"{notice}/call_off/", {"reason": "Again"}).text
    assert reader.listed("maintenance") == []
    assert reader.portal.get("/portal/maintenance/").text.strip() == ""
    assert reader.listed("messages")[0]["text"].endswith("is called off: Not needed")
