from datetime import date

import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.disqualification.models import NoticeAddress, Party
from agents.models import Agent
from agents.standing import obstacles_of
from agents.withdrawal import entering, obstacles, process, signals
from agents.withdrawal.models import Withdrawal
from agents.withdrawal.tasks import complete_withdrawals
from common import four_eyes
from common.errors import BadFields, Refused
from common.models import Alert, AuditEntry
from tests.factories import make_agent, make_agent_user, make_staff
from tests.trading.conftest import Trader

pytestmark = pytest.mark.django_db

TODAY, DECEMBER = date(2026, 11, 3), date(2026, 12, 1)


@pytest.fixture
def ana(set_clock):
    set_clock("2026-11-03 10:00")
    return Trader("Ana")


@pytest.fixture
def clerk():
    return make_staff("admissions")


@pytest.fixture
def debts(monkeypatch):
    owed = []
    monkeypatch.setattr(obstacles, "_finders", [])
    obstacles.obstacle(lambda agent, segment: owed)
    return owed


def boss_of(agent):
    return actor_for(make_agent_user(agent, "administrator"), agent)


def status_of(record):
    record.refresh_from_db()
    return record.status


def test_from_the_request_to_the_last_day(client, ana, clerk, set_clock, mails):
    client.force_login(make_agent_user(ana.agent, "administrator"))
    client.post(reverse("portal:withdrawals"), {"segments": ["futures"], "effective_on": "2026-12-01"})
    withdrawal = Withdrawal.objects.get()
    order = ana.place("S 10@30")

    client.force_login(clerk)
    client.post(reverse("admin:agents_withdrawal_begin", args=[withdrawal.pk]), {"effective_on": "2026-12-01"})
    assert status_of(order) == "withdrawn"
    with pytest.raises(Refused) as refusal:
        ana.place("S 10@30")
    assert refusal.value.status == 403

    set_clock("2026-11-30 23:59")
    complete_withdrawals()
    assert status_of(ana.agent) == Agent.Status.ADMITTED

    heard = []

    def listen(withdrawal, **kwargs):
        heard.append(withdrawal.agent.status)

    signals.took_effect.connect(listen)
    set_clock("2026-12-03 08:00")
    complete_withdrawals()
    complete_withdrawals()
    signals.took_effect.disconnect(listen)
    assert heard == [status_of(ana.agent)] == ["withdrawn"]
    assert ana.agent.segments.get().withdrawn_on == DECEMBER
    assert any("no longer an agent" in mail.get_content() for mail in mails())
    steps = AuditEntry.objects.filter(action__startswith="withdrawal.").order_by("pk")
    assert [entry.action for entry in steps] == ["withdrawal.entered", "withdrawal.began", "withdrawal.done"]


def test_the_ccp_is_told_and_the_agent_sees_why_it_cannot_trade(ana, clerk, mails):
    NoticeAddress.objects.create(party=Party.CCP, name="Example Clearing", email="desk@ccp.example")
    withdrawal = entering.ask(boss_of(ana.agent), ["futures"], DECEMBER)
    process.begin(clerk, withdrawal, DECEMBER)
    assert [each.code for each in obstacles_of(ana.agent.pk, TODAY)] == ["withdrawing"]
    process.call_off(clerk, withdrawal, "A mistake.")
    began, called_off = (mail.get_content() for mail in mails() if mail["To"] == "desk@ccp.example")
    assert ana.agent.eic in began
    assert "called off" in called_off


def test_afterwards_the_administrator_gets_the_invoices_and_nothing_else(client, ana, clerk):
    withdrawal = entering.ask(boss_of(ana.agent), ["futures"], TODAY)
    process.begin(clerk, withdrawal, TODAY)
    assert actor_for(withdrawal.entered_by, ana.agent).rights == {"invoices"}
    assert actor_for(ana.user, ana.agent).rights == set()
    client.force_login(withdrawal.entered_by)
    assert client.get(reverse("portal:invoices")).status_code == 200


def test_leaving_one_segment_leaves_the_other_alone(ana, clerk):
    ana.agent.segments.create(segment="spot", admitted_on=TODAY)
    order = ana.place("S 10@30")
    process.begin(clerk, entering.ask(boss_of(ana.agent), ["spot"], TODAY), TODAY)
    assert entering.segments_held(ana.agent.pk) == {"futures"}
    assert status_of(ana.agent) == Agent.Status.ADMITTED
    assert status_of(order) != "withdrawn"


def test_calling_it_off_restores_the_right_to_trade(ana, clerk):
    boss = boss_of(ana.agent)
    withdrawal = entering.ask(boss, ["futures"], DECEMBER)
    process.begin(clerk, withdrawal, DECEMBER)
    with pytest.raises(Refused, match="Under way"):
        process.take_back(boss, withdrawal)
    process.call_off(clerk, withdrawal, "The agent has thought better of it.")
    assert ana.place("S 10@30").pk


def test_commitments_stop_it_at_the_start_and_on_the_day(ana, clerk, debts, set_clock):
    withdrawal = entering.ask(boss_of(ana.agent), ["futures"], DECEMBER)
    debts.append("A position is open.")
    with pytest.raises(Refused, match="A position is open"):
        process.begin(clerk, withdrawal, DECEMBER)
    debts.clear()
    process.begin(clerk, withdrawal, DECEMBER)

    debts.append("An invoice is unpaid.")
    set_clock("2026-12-01 00:01")
    complete_withdrawals()
    assert status_of(withdrawal) == "under_way"
    assert "commitments to clear" in Alert.objects.get(key__endswith="delayed", settled_at=None).text

    debts.clear()
    set_clock("2026-12-04 09:00")
    complete_withdrawals()
    assert ana.agent.segments.get().withdrawn_on == date(2026, 12, 4)


def test_a_rejected_fee_review_waits_for_two_clerks_and_no_debt_stops_it(client, ana, clerk, debts):
    debts.append("An invoice is unpaid.")
    own_request = entering.ask(boss_of(ana.agent), ["futures"], DECEMBER)
    withdrawal = entering.fee_review_rejected(None, ana.agent, DECEMBER)
    assert entering.fee_review_rejected(None, ana.agent, DECEMBER) == withdrawal
    client.force_login(own_request.entered_by)
    assert "fee review" not in client.get(reverse("portal:withdrawals")).text

    assert process.begin(clerk, withdrawal, TODAY) is False
    assert ana.place("S 10@30").pk
    four_eyes.approve(make_staff("admissions"), four_eyes.waiting().get())
    assert status_of(ana.agent) == Agent.Status.WITHDRAWN
    assert status_of(own_request) == "called_off"


def test_staff_enter_a_withdrawal_from_the_agents_page(client, ana, clerk):
    client.force_login(clerk)
    data = {"segments": ["futures"], "ground": "entitlement", "effective_on": "2026-12-01"}
    response = client.post(reverse("admin:agents_agent_withdraw", args=[ana.agent.pk]), data, follow=True)
    assert "a second person must approve" in response.text
    assert Withdrawal.objects.get().ground == "entitlement"


@pytest.mark.parametrize(
    ("segments", "day", "problem"),
    [
        ([], DECEMBER, "at least one"),
        (["spot"], DECEMBER, "not admitted to: spot"),
        (["futures"], date(2026, 11, 2), "today or within"),
        (["futures"], date(2062, 12, 1), "today or within"),
    ],
)
def test_a_bad_request_is_refused(ana, segments, day, problem):
    with pytest.raises(BadFields, match=problem):
        entering.ask(boss_of(ana.agent), segments, day)


def test_only_its_own_administrator_asks_and_takes_back(ana):
    with pytest.raises(Refused, match="administrator"):
        entering.ask(ana.actor, ["futures"], DECEMBER)
    boss = boss_of(ana.agent)
    withdrawal = entering.ask(boss, ["futures"], DECEMBER)
    with pytest.raises(BadFields, match="already open"):
        entering.ask(boss, ["futures"], DECEMBER)
    with pytest.raises(Refused, match="your own"):
        process.take_back(boss_of(make_agent()), withdrawal)
    process.take_back(boss, withdrawal)
    assert status_of(withdrawal) == "called_off"


def test_staff_see_its_status_in_words(client, ana, clerk):
    withdrawal = entering.fee_review_rejected(None, ana.agent, DECEMBER)
    process.begin(clerk, withdrawal, DECEMBER)
    client.force_login(clerk)
    assert (
        ">Waiting for a second person<"
        in client.get(reverse("admin:agents_withdrawal_change", args=[withdrawal.pk])).text
    )
