import json

import pytest
from django.urls import reverse

from agents.access import actor_for
from common.errors import Refused
from common.models import AuditEntry
from tests.factories import make_agent, make_agent_user
from tests.trading.conftest import MONTH
from tests.trading.credit.conftest import FEBRUARY, JANUARY, deals
from trading import order_entry
from trading.credit.exposure import require_credit
from trading.credit.limits import lines_of, set_limit
from trading.credit.models import CreditLimit
from trading.models import Trade
from trading.trade_cancellation import cancel_trades


@pytest.mark.parametrize("set_by_buyer", [True, False])
def test_either_sides_bar_is_passed_over(ana, ben, cruz, set_by_buyer):
    ben.place("S 5@50")
    cruz.place("S 5@51")
    ana.limit(ben, 0) if set_by_buyer else ben.limit(ana, 0)
    ana.place("B 5@51")
    assert deals() == [(ana.agent.pk, cruz.agent.pk, 5)]


def test_a_limit_counts_purchases_plus_sales_in_all_instruments(ana, ben):
    ana.limit(ben, 2 * 744 + 3 * 672)
    ben.limit(ana, 1_000_000)
    ben.place("S 2@50")
    ana.place("B 2@50")
    ana.place("S 10@60", FEBRUARY)
    assert ben.place("B 4@60", FEBRUARY, type="fak").filled == 0
    assert ben.place("B 3@60", FEBRUARY, type="fak").filled == 3
    assert ben.place("B 1@60", FEBRUARY, type="fak").filled == 0


def test_a_batch_cannot_use_a_limit_twice(ana, ben):
    ana.limit(ben, 744)
    for product in (JANUARY, FEBRUARY):
        ben.place("S 5@50", product)
    order_entry.place_batch(ana.actor, [ana.request("B 1@50", each) for each in (JANUARY, FEBRUARY, JANUARY)])
    assert deals() == [(ana.agent.pk, ben.agent.pk, 1)]


def test_a_cancelled_trade_frees_the_limit(ana, ben):
    ana.limit(ben, 744)
    ben.place("S 1@50")
    ana.place("B 1@50")
    with pytest.raises(Refused, match=r"5\.1\.1\.2\.d"):
        require_credit(ben.agent.pk, ana.agent.pk, 1)
    cancel_trades(None, list(Trade.objects.all()), "An evident error")
    require_credit(ben.agent.pk, ana.agent.pk, 744)
    with pytest.raises(Refused):
        require_credit(ana.agent.pk, ben.agent.pk, 745)


def test_the_end_of_delivery_frees_the_limit(ana, ben, set_clock):
    ben.place("S 1@50")
    ana.place("B 1@50")
    set_clock("2027-01-31 23:59")
    assert [line.used_mwh for line in lines_of(ana.actor)] == [744]
    set_clock("2027-02-01 00:00")
    assert [line.used_mwh for line in lines_of(ana.actor)] == [0]


def test_lifting_a_bar_trades_nothing_by_itself(ana, ben):
    ana.limit(ben, 0)
    ben.place("S 2@50")
    ana.place("B 1@51")
    ana.limit(ben, None)
    assert deals() == []
    assert ana.place("B 1@50").filled == 1


def test_a_cleared_segment_knows_no_credit(ana, ben):
    ana.limit(ben, 0)
    ben.place("S 5@30", MONTH)
    assert ana.place("B 5@30", MONTH).filled == 5
    assert [line.used_mwh for line in lines_of(ana.actor)] == [0]


def test_the_api_sets_and_lifts_a_limit_and_each_change_is_audited(ana, ben):
    url = f"/api/v1/credit/{ben.agent.eic}/"
    assert ana.api.put(url, {"limit_mwh": 1000}, format="json").json()["free_mwh"] == 1000
    assert [line["limit_mwh"] for line in ben.get("credit/")["results"]] == [None]
    assert ana.api.put(url, {"limit_mwh": 0}, format="json").json()["barred"]
    assert [ana.api.delete(url).status_code for _again in range(2)] == [204, 204]
    entries = AuditEntry.objects.filter(action__startswith="credit_limit.", user=ana.user).order_by("pk")
    assert [json.loads(entry.details)["limit_mwh"] for entry in entries] == [1000, 0, None]


@pytest.mark.parametrize("body", [{}, {"limit_mwh": -1}, {"limit_mwh": 1.5}, {"limit_mwh": 10**30}, {"limit": 5}])
def test_a_bad_limit_changes_nothing(ana, ben, body):
    ana.limit(ben, 7)
    assert ana.api.put(f"/api/v1/credit/{ben.agent.eic}/", body, format="json").status_code == 400
    assert CreditLimit.objects.get().limit_mwh == 7


def test_only_a_risk_holder_sets_a_limit_and_only_on_another_participant(ana, ben):
    with pytest.raises(Refused, match="risk officer"):
        set_limit(actor_for(make_agent_user(ana.agent, "trader"), ana.agent), ben.agent.eic, 0)
    for eic in (ana.agent.eic, make_agent().eic):
        with pytest.raises(Refused, match="None of your counterparties"):
            set_limit(ana.actor, eic, 0)


def test_the_portal_sets_a_limit(ana, ben, client):
    client.force_login(ana.user)
    url = reverse("portal:change_credit", args=[ben.agent.eic])
    for mistake in ({"instruction": "limited"}, {"instruction": "open", "limit_mwh": 5000}):
        assert client.post(url, mistake).status_code == 400
    assert "5,000" in client.post(url, {"instruction": "limited", "limit_mwh": 5000}, follow=True).text
    assert "Barred" in client.post(url, {"instruction": "barred", "limit_mwh": 5000}, follow=True).text
    client.post(url, {"instruction": "open"})
    assert not CreditLimit.objects.exists()
