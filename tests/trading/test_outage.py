"""Rule 5.10: after an outage nothing trades until agents have had time to review their orders."""

from decimal import Decimal

import pytest

from agents.models import Message
from common.errors import Refused
from tests.factories import make_staff
from trading import interruptions
from trading.models import Book, Interruption, Trade
from trading.outage import interrupt_for_review
from trading.tasks import run_sessions


def phases():
    run_sessions()
    return set(Book.objects.exclude(next_step_at=None).values_list("phase", flat=True))


def test_an_auction_that_fell_due_in_the_outage_waits_for_the_review(set_clock, ana, ben, cruz):
    set_clock("2026-11-03 09:20")
    run_sessions()
    ana.place("S 10@30")
    unwanted = ben.place("B 10@32")
    cruz.place("B 10@30")

    set_clock("2026-11-03 09:50")
    interrupt_for_review(None, "A flood")
    assert phases() == {"INT"}
    assert not Trade.objects.exists()
    assert "Review your orders" in Message.objects.get(agent=None).text
    assert ben.api.delete(f"/api/v1/orders/{unwanted.pk}/").status_code == 200

    interruptions.resume(make_staff("operations"), None, "Reviewed", minutes=5)
    set_clock("2026-11-03 09:56")
    assert phases() == {"CON"}
    assert list(Trade.objects.values_list("buyer", "price")) == [(cruz.agent.pk, Decimal(30))]


@pytest.mark.parametrize("back_at", ["2026-11-03 23:00", "2026-11-04 10:00"])
def test_the_next_days_sessions_open_interrupted(continuous, set_clock, ana, back_at):
    run_sessions()
    set_clock(back_at)
    interrupt_for_review(None, "A flood")
    set_clock("2026-11-04 10:01")
    assert phases() == {"INT"}
    with pytest.raises(Refused, match="phase INT"):
        ana.place("S 1@30")


def test_an_interruption_that_was_in_force_goes_on(continuous, db):
    interruptions.interrupt(make_staff("operations"), None, "Maintenance")
    interrupt_for_review(None, "Back to the main site")
    assert Interruption.objects.get(ended_at=None).reason == "Maintenance"
    assert Message.objects.latest("pk").text.endswith("Reason: Back to the main site")
