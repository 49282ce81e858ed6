from datetime import date

from common.jobs import all_jobs
from reporting.surveillance import examination, gathering, trail
from reporting.surveillance.evidence import describe
from reporting.surveillance.links import save_link
from reporting.surveillance.models import AgentLink, Examination, SupervisionEntry, SurveillanceAlert
from reporting.surveillance.thresholds import set_thresholds
from tests.reporting.surveillance.conftest import sell, sell_otc
from trading import sessions


def link(ana, ben):
    save_link(None, AgentLink(first=ana.agent, second=ben.agent, ground="One owner", valid_from=date(2026, 1, 1)))


def test_missed_days_are_caught_up_once_each_by_its_own_thresholds(ana, ben, set_clock, close):
    link(ana, ben)
    set_thresholds(None, date(2026, 11, 4), "Fewer", linked_quantity=11)
    set_thresholds(None, date(2026, 11, 5), "More again", linked_quantity=10)
    for day in 3, 4, 5:
        set_clock(f"2026-11-0{day} 10:00")
        sell(ana, ben, "10@30")
    alerts = close(day="2026-11-05")
    assert [(alert.day.day, alert.thresholds["linked_quantity"]) for alert in alerts] == [(3, "1"), (5, "10")]
    Examination.objects.all().delete()
    assert close(day="2026-11-05") == alerts
    assert SupervisionEntry.objects.filter(action="alert.raised").count() == 2


def test_a_link_learnt_later_reaches_back_and_the_evidence_is_frozen(ana, ben, close):
    sell_otc(ana, ben, "30", product="GMAES 2612")
    assert close() == []
    link(ana, ben)
    [alert] = close()
    ana.agent.name = "Renamed, S.A."
    ana.agent.save()
    assert describe(SurveillanceAlert.objects.get(pk=alert.pk)).summary.startswith("Example Ana, S.A. and Example Ben")


def test_an_open_session_waits_and_a_failed_one_is_tried_again(ana, ben, set_clock, monkeypatch):
    link(ana, ben)
    sell(ana, ben, "10@30")
    examination.examine_due()
    assert not Examination.objects.exists()
    set_clock("2026-11-03 18:01")
    sessions.run_due_steps()
    with monkeypatch.context() as patch:
        patch.setattr(gathering, "facts_of", lambda *arguments: 1 / 0)
        examination.examine_due()
    assert "ZeroDivisionError" in examination.unexamined().first().examination.failure
    set_clock("2026-11-03 18:32")
    examination.examine_due()
    assert (SurveillanceAlert.objects.count(), examination.unexamined().count()) == (1, 0)


def test_the_workers_jobs_alone_lead_from_the_close_to_an_alert(ana, ben, set_clock):
    link(ana, ben)
    sell(ana, ben, "10@30")
    set_clock("2026-11-03 18:01")
    for job in all_jobs():
        if job.queue == "sessions" or job.name.startswith("reporting.surveillance."):
            job.run()
    assert SurveillanceAlert.objects.get().agents == [ana.agent, ben.agent]


def test_a_forged_entry_breaks_the_trail(ana, ben):
    link(ana, ben)
    assert list(trail.find_faults()) == []
    forged = SupervisionEntry.objects.get()
    forged.pk = None
    forged.save()
    assert len(list(trail.find_faults())) == 1
