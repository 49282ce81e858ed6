from datetime import date

import pytest
from django.urls import reverse

from agents.models import Message
from clearing.position_reports import reductions
from clearing.position_reports.corrections import state_position
from clearing.position_reports.daily import report_due
from clearing.position_reports.models import ReductionRequest
from clearing.position_reports.tasks import watch_position_limits
from common.errors import Refused
from common.models import Alert
from products.instruments.models import ThresholdSet
from tests.clearing.position_reports.market import DAY, MONTH, browser_of
from tests.factories import make_staff, market_time


@pytest.fixture(autouse=True)
def limit_of_100_mw(cimd):
    ThresholdSet.objects.create(
        venue="cimd", family="Spanish Baseload", effective_from=date(2026, 1, 1), position_limit=100 * 672
    )


def alerts_on(participant):
    watch_position_limits()
    texts = [each.text for each in Alert.objects.filter(role="supervision", settled_at=None).order_by("pk")]
    return [text.partition(" is ")[2] or text for text in texts if participant.agent.name in text]


def ask(participant, target=100, product=MONTH, deadline="2026-11-04 12:00"):
    return reductions.request_reduction(None, participant.agent, product, target, market_time(deadline), "Over")


def test_supervision_is_alerted_near_and_over_the_limit_long_or_short(ana, ben):
    ana.buys(79, ben)
    assert alerts_on(ana) == []
    ana.buys(1, ben)
    near = [f"near the position limit in {MONTH}: 53760 MWh against 67200."]
    assert alerts_on(ana) == near
    ana.buys(20, ben)
    assert alerts_on(ana) == near
    ana.buys(1, ben)
    assert alerts_on(ben) == [f"over the position limit in {MONTH}: -67872 MWh against 67200."]
    ben.buys(50, ana)
    assert alerts_on(ana) == []
    ana.buys(50, ben)
    assert alerts_on(ana) == [f"over the position limit in {MONTH}: 67872 MWh against 67200."]


def test_a_correction_does_not_hide_an_excess(ana, ben, set_clock):
    ana.buys(101, ben)
    set_clock("2026-11-03 18:30")
    report_due()
    state_position(ana.actor, date(2026, 11, 3), MONTH, 1, reason="Ours is smaller")
    assert ana.api.get(reverse("api:position_limits")).json() == [
        {"product": MONTH, "net": 101, "net_mwh": 67872, "limit_mwh": 67200, "level": "over"}
    ]


def test_a_request_is_seen_answered_chased_and_closed_when_met(ana, ben, set_clock):
    ben.buys(120, ana)
    supervisor, browser = browser_of(make_staff("supervision")), browser_of(ana.user)
    assert "target=100" in supervisor.get(reverse("admin:clearing_position_limits")).text
    form = {"agent": ana.agent.pk, "product": MONTH, "target": 100, "deadline": "2026-11-04T12:00", "reason": "Over"}
    supervisor.post(reverse("admin:clearing_reductionrequest_ask"), form)
    request = ReductionRequest.objects.get()
    assert "from -120 to 100 or less, long or short, by 2026-11-04 12:00" in Message.objects.get(topic="standing").text
    address = reverse("portal:reduction_request", args=[request.pk])
    assert address in browser.get(reverse("portal:position_limits")).text
    browser.post(address, {"text": "We buy back tomorrow"})
    staff_page = supervisor.get(reverse("admin:clearing_reductionrequest_change", args=[request.pk]))
    assert "We buy back tomorrow" in staff_page.text
    set_clock("2026-11-04 12:01")
    ana.buys(19, ben)
    assert "has not reduced" in alerts_on(ana)[-1]
    ana.buys(1, ben)
    assert not any("has not reduced" in text for text in alerts_on(ana))
    assert ana.api.get(reverse("api:reduction_requests")).json()["results"][0]["status"] == "met"
    late = ana.api.post(reverse("api:reduction_answers", args=[request.pk]), {"text": "Done"}, format="json")
    assert late.json()["code"] == "request_closed"


def test_a_request_must_reduce_in_time_and_only_one_is_open(ana, ben):
    ana.buys(120, ben)
    with pytest.raises(Refused, match="would not reduce"):
        ask(ana, 120)
    with pytest.raises(Refused, match="has passed"):
        ask(ana, deadline="2026-11-03 09:00")
    first = ask(ana)
    with pytest.raises(Refused, match="Withdraw it first"):
        ask(ana, 0)
    reductions.withdraw(None, first, "It must be unwound")
    assert (first.status, ask(ana, 0).status) == ("withdrawn", "open")


def test_a_request_that_delivery_overtakes_lapses_and_is_not_met(ana, ben, set_clock):
    ana.buys(5, ben, DAY)
    ask(ana, 0, DAY)
    set_clock("2026-11-06 00:01")
    watch_position_limits()
    assert ReductionRequest.objects.get().status == "lapsed"
