from datetime import date, time

import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.models import Message
from clearing.position_reports import holders
from clearing.position_reports.corrections import state_position
from clearing.position_reports.daily import report_due
from clearing.position_reports.models import PositionReport, StatedPosition
from common.errors import Refused
from common.models import Alert
from products.catalogue import catalogue
from tests.clearing.position_reports.market import DAY, LEI, MONTH, browser_of
from tests.factories import make_agent, make_agent_user, make_staff, market_time
from trading.models import HoursChange
from trading.sessions import open_books
from trading.trade_cancellation import cancel_trades

TUESDAY, WEDNESDAY = date(2026, 11, 3), date(2026, 11, 4)


@pytest.fixture
def run_at(set_clock):
    def run(moment):
        set_clock(moment)
        report_due()

    return run


@pytest.fixture
def reported(ana, ben, run_at):
    trade = ana.buys(10, ben)
    run_at("2026-11-03 18:30")
    return trade


def test_reports_go_out_once_at_the_close_and_a_zero_is_not_reported(ana, ben, cruz, run_at):
    ana.buys(10, ben)
    ben.buys(10, cruz)
    run_at("2026-11-03 18:29")
    assert not PositionReport.objects.exists()
    run_at("2026-11-03 18:30")
    run_at("2026-11-03 18:31")
    assert [each.rows(TUESDAY) for each in (ana, ben, cruz)] == [[[(MONTH, "", 10)]], [], [[(MONTH, "", -10)]]]
    (notice,) = Message.objects.filter(agent=ana.agent, template__contains="position report")
    assert "before 2026-11-04 14:00" in notice.text


def test_extended_hours_put_the_report_off(ana, ben, run_at):
    open_books([catalogue("cimd").resolve(MONTH)])
    ana.buys(10, ben)
    HoursChange.objects.create(day=TUESDAY, closes=time(19, 30), reason="Demand", ordered_by=make_staff())
    run_at("2026-11-03 19:29")
    assert ana.rows(TUESDAY) == []
    run_at("2026-11-03 19:30")
    assert ana.rows(TUESDAY) == [[(MONTH, "", 10)]]


def test_missed_days_are_caught_up_and_a_position_ends_with_its_delivery(ana, ben, run_at):
    ana.buys(10, ben)
    ana.buys(2, ben, DAY)
    run_at("2026-11-09 09:00")
    reports = PositionReport.objects.filter(agent=ana.agent).order_by("day")
    assert [(each.day.day, each.positions.count()) for each in reports] == [(3, 2), (4, 2), (5, 2), (6, 1)]
    # Friday's is still in time for Monday's deadline. The others get a new one.
    late, usual = market_time("2026-11-10 14:00"), market_time("2026-11-09 14:00")
    assert [each.open_until for each in reports] == [late, late, late, usual]


def test_a_report_is_open_to_correction_until_14_on_the_next_business_day(ana, ben, reported, set_clock, run_at):
    set_clock("2026-11-04 13:59")
    ana.buys(1, ben)
    state_position(ana.actor, TUESDAY, MONTH, 7, reason="3 MW were given up")
    assert ana.rows(TUESDAY) == [[(MONTH, "", 10)], [(MONTH, "", 7)]]
    assert [each.state for each in ana.reports(TUESDAY)] == ["replaced", "open"]
    assert "corrected its position" in Alert.objects.get(role="supervision").text
    set_clock("2026-11-04 14:00")
    with pytest.raises(Refused, match="valid since 2026-11-04 14:00"):
        state_position(ana.actor, TUESDAY, MONTH, 6, reason="Too late")
    assert [each.state for each in ana.reports(TUESDAY)] == ["replaced", "valid"]
    run_at("2026-11-04 18:30")
    assert (ana.rows(WEDNESDAY), ben.rows(WEDNESDAY)) == ([[(MONTH, "", 8)]], [[(MONTH, "", -11)]])


def test_a_clients_position_stays_in_the_reports_once_reported(ana, reported, run_at):
    holders.declare_own(ana.actor, "commercial", LEI.lower())
    state_position(ana.actor, TUESDAY, MONTH, 4, LEI)
    run_at("2026-11-04 18:30")
    assert ana.rows(WEDNESDAY) == [[(MONTH, "", 6), (MONTH, LEI, 4)]]
    state_position(ana.actor, WEDNESDAY, MONTH, 10, LEI)
    assert ana.rows(WEDNESDAY)[-1] == [(MONTH, LEI, 10)]


def test_a_cancelled_or_late_trade_corrects_every_report_since(ana, ben, cruz, reported, run_at):
    ana.buys(3, cruz)
    run_at("2026-11-03 18:40")
    run_at("2026-11-04 18:30")
    cancel_trades(None, [reported], "It cannot be settled")
    run_at("2026-11-04 18:31")
    assert ana.rows(TUESDAY) == [[(MONTH, "", 10)], [(MONTH, "", 13)], [(MONTH, "", 3)]]
    assert ben.rows(WEDNESDAY) == [[(MONTH, "", -10)], []]
    assert len(cruz.reports(WEDNESDAY)) == 1
    assert ana.reports(TUESDAY)[-1].open_until == market_time("2026-11-05 14:00")


def test_a_correction_and_the_cancellation_that_it_foresaw_do_not_count_twice(ana, reported, run_at):
    state_position(ana.actor, TUESDAY, MONTH, 0, reason="The trade is not ours")
    cancel_trades(None, [reported], "Wrong participant")
    run_at("2026-11-03 19:00")
    assert ana.rows(TUESDAY) == [[(MONTH, "", 10)], []]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"day": "2026-11-05"}, "in the future"),
        ({"day": "2026-11-04"}, "not been reported yet"),
        ({"day": "2026-11-01"}, "not a business day"),
        ({"product": "GMES 2702"}, "not an instrument"),
        ({"reason": " "}, "Say why"),
        ({"client": "EXAMPLE"}, "not an LEI"),
        ({"client": LEI}, "category first"),
        ({"quantity": 10**12}, "at most"),
    ],
)
def test_a_bad_correction_names_its_cause_and_changes_nothing(ana, reported, set_clock, change, cause):
    set_clock("2026-11-04 09:00")
    given = {"day": "2026-11-03", "product": MONTH, "quantity": 7, "reason": "Given up"} | change
    response = ana.api.post(reverse("api:stated_positions"), given, format="json")
    assert cause in response.json()["detail"]
    assert not StatedPosition.objects.exists()


def test_only_a_participants_traders_and_managers_declare(ana):
    outsider = make_agent()
    with pytest.raises(Refused, match="not admitted"):
        holders.declare_own(actor_for(make_agent_user(outsider), outsider), "commercial")
    reader = browser_of(make_agent_user(ana.agent, "read_only"))
    assert reader.post(reverse("portal:position_holders"), {"category": "commercial"}).status_code == 403
    form = {"agent": ana.agent.pk, "category": "investment_firm"}
    browser_of(make_staff("operations")).post(reverse("admin:clearing_holderdeclaration_declare"), form)
    assert holders.categories() == {(ana.agent.pk, ""): "investment_firm"}


def test_the_portal_the_file_and_the_api_agree(ana, reported):
    browser = browser_of(ana.user)
    browser.post(reverse("portal:position_holders"), {"client": LEI, "category": "investment_fund"})
    browser.post(reverse("portal:state_position"), {"day": TUESDAY, "product": MONTH, "client": LEI, "quantity": 4})
    address = reverse("portal:position_report", args=[ana.reports(TUESDAY)[-1].pk])
    assert "2,688" in browser.get(address).text
    assert browser.get(address, {"format": "csv"}).getvalue().decode("utf-8-sig").splitlines()[1:] == [
        f"2026-11-03,2,{ana.agent.eic},{MONTH},,6,4032",
        f"2026-11-03,2,{ana.agent.eic},{MONTH},{LEI},4,2688",
    ]
    new, old = ana.api.get(reverse("api:position_reports"), {"day": TUESDAY}).json()["results"]
    assert (new["state"], old["state"]) == ("open", "replaced")
    assert new["positions"][1] == {"product": MONTH, "client": LEI, "quantity": 4, "volume_mwh": 2688}
