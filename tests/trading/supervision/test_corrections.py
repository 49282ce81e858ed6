from datetime import date

import pytest
from django.urls import reverse

from common import clock
from common.errors import Refused
from tests.factories import make_agent
from tests.trading.supervision.conftest import POWER, by_voice, faults, stands, told
from trading import order_entry
from trading.credit.exposure import outstanding
from trading.credit.models import CreditLimit
from trading.error_trades import corrections
from trading.error_trades.models import Correction
from trading.models import Order, Trade


def test_a_correction_is_a_cancellation_and_a_linked_trade(ana, ben, outsiders, desk, supervisor, client, set_clock):
    cruz = outsiders[0]
    order_entry.place_for(desk, ben.agent.pk, ben.request("S 8@50", POWER))
    ana.place("B 5@50", POWER)
    old = Trade.objects.get()
    set_clock("2026-11-03 10:30")
    client.force_login(desk)
    url, fields = reverse("admin:trading_correction_report"), {"trade": old.reference, "reason": "Wrong line."}
    assert "entered that order itself" in client.post(url, fields | {"buyer": cruz.agent.pk}).text
    client.post(url, fields | {"seller": cruz.agent.pk})
    assert stands(old)

    set_clock("2026-11-03 10:40")
    client.force_login(supervisor)
    client.post(reverse("admin:trading_correction_authorise", args=[Correction.objects.get().pk]))
    new = Trade.objects.standing().get()
    assert (new.correction.original, new.buyer, new.seller) == (old, ana.agent, cruz.agent)
    assert (new.time, new.price, new.volume_mwh) == (old.time, 50, 5 * 28 * 24)
    assert Order.objects.get(pk=old.sell_order_id).status == "withdrawn"
    assert outstanding(ana.agent.pk, [ben.agent.pk, cruz.agent.pk], date(2026, 11, 3)) == {cruz.agent.pk: 3360}
    assert "no longer yours" in told(ben)
    assert cruz.agent.name not in told(ben)
    assert corrections.sides_entered_by_staff(new) == {"sell"}
    assert faults() == []


def test_it_is_reported_within_thirty_minutes(ana, ben, outsiders, desk, set_clock):
    trade = by_voice(ana, ben, "50")
    set_clock("2026-11-03 10:30:01")
    with pytest.raises(Refused, match="30 minutes"):
        corrections.report(desk, trade, "Wrong line.", buyer=outsiders[0].agent)


def test_the_right_participant_must_be_admitted(ana, ben, desk):
    with pytest.raises(Refused, match="not admitted"):
        corrections.report(desk, by_voice(ana, ben, "50"), "Wrong line.", buyer=make_agent())


def test_without_credit_nothing_changes(ana, ben, outsiders, desk, supervisor):
    trade, cruz = by_voice(ana, ben, "50"), outsiders[0]
    correction = corrections.report(desk, trade, "Wrong line.", buyer=cruz.agent)
    CreditLimit.objects.create(agent=ben.agent, counterparty=cruz.agent, limit_mwh=3359, set_at=clock.now())
    with pytest.raises(Refused, match="credit"):
        corrections.authorise(supervisor, correction)
    corrections.decline(supervisor, correction, "No credit.")
    assert (stands(trade), Trade.objects.count(), correction.status) == (True, 1, "declined")


def test_swapping_the_sides_needs_no_more_credit(ana, ben, desk, supervisor):
    trade = by_voice(ana, ben, "50")
    CreditLimit.objects.create(agent=ben.agent, counterparty=ana.agent, limit_mwh=3360, set_at=clock.now())
    correction = corrections.report(desk, trade, "Sides swapped.", buyer=ben.agent, seller=ana.agent)
    assert corrections.authorise(supervisor, correction).buyer == ben.agent
