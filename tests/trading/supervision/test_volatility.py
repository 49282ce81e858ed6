from decimal import Decimal

import pytest
from django.urls import reverse

from common.errors import Refused
from common.models import Alert
from tests.trading.supervision.conftest import OTHER_POWER, POWER, by_voice, faults, in_book, told
from trading import interruptions
from trading.volatility import halts, moves
from trading.volatility.models import Halt, PriceMove


@pytest.mark.parametrize(
    ("level", "price", "threshold"),
    [
        *[("100", "114.99", 0), ("100", "115", 15), ("100", "85", 15), ("100", "119.99", 15), ("100", "80", 20)],
        *[("-10", "-11.49", 0), ("-10", "-11.50", 15), ("-10", "-8", 20), ("-10", "10", 20)],
        *[("0", "0", 0), ("0", "0.01", 20)],
    ],
)
def test_thresholds(level, price, threshold):
    assert moves.threshold_reached(Decimal(level), Decimal(price)) == threshold


@pytest.fixture
def yesterday(ana, ben, set_clock):
    by_voice(ana, ben, "10")
    by_voice(ana, ben, "50")
    moves.find_moves()
    set_clock("2026-11-04 10:00")


def test_each_move_is_found_once_even_after_downtime(yesterday, ana, ben, set_clock):
    by_voice(ana, ben, "57.49")
    moves.find_moves()
    assert not PriceMove.objects.exists()
    in_book(ana, ben, "57.50")
    moves.find_moves()
    by_voice(ana, ben, "60")
    by_voice(ana, ben, "40")
    set_clock("2026-11-09 10:00")
    moves.find_moves()
    moves.find_moves()
    found = sorted((move.threshold, move.change) for move in PriceMove.objects.all())
    assert found == [(15, "+15.00%"), (20, "+20.00%"), (20, "-20.00%")]
    assert "moved by 15% or more" in Alert.objects.filter(key__startswith="price-move").earliest("pk").text


@pytest.mark.parametrize(("price", "cause"), [("59.99", "outside"), ("60", "market")])
def test_an_interruption_needs_twenty_percent_and_an_outside_cause(yesterday, ana, ben, supervisor, price, cause):
    by_voice(ana, ben, price)
    moves.find_moves()
    moves.examine(supervisor, move := PriceMove.objects.get(), cause, "Looked into.")
    with pytest.raises(Refused, match="section 10"):
        halts.halt_for_move(supervisor, move)


def test_from_the_alert_to_the_resumption(yesterday, ana, ben, supervisor, desk, client, mails):
    in_book(ana, ben, "60")
    moves.find_moves()
    ana.place("B 1@40", POWER)
    client.force_login(supervisor)
    url = reverse("admin:trading_pricemove_examine", args=[PriceMove.objects.get().pk])
    client.post(client.post(url, {"cause": "outside", "finding": "A false rumour."}).url)
    assert sum("has interrupted trading" in mail.get_content() for mail in mails()) == 2
    with pytest.raises(Refused, match="phase INT"):
        ana.place("B 1@40", POWER)
    ana.place("B 1@40", OTHER_POWER)
    with pytest.raises(Refused, match="only it can resume"):
        interruptions.resume(desk, [POWER], "Impatient.", 5)
    client.post(reverse("admin:trading_halt_lift", args=[Halt.objects.get().pk]), {"reason": "Denied."})
    assert ana.place("B 1@40", POWER).status == "open"
    assert "ended its interruption" in told(ben)
    assert faults() == []


def test_force_majeure_holds_the_whole_segment_and_no_other(ana, supervisor, desk, client, set_clock):
    ana.place("B 1@40", POWER)
    client.force_login(supervisor)
    client.post(reverse("admin:trading_halt_force_majeure"), {"total": "on", "reason": "A flood."})
    interruptions.interrupt(desk, None, "A test.")
    interruptions.resume(desk, None, "Done.", 5)
    for moment in ("2026-11-03 11:00", "2026-11-04 11:00"):
        set_clock(moment)
        for product in (POWER, OTHER_POWER):
            with pytest.raises(Refused, match="phase INT"):
                ana.place("B 1@40", product)
    assert ana.place("B 1@30").status == "open"
    partial = halts.halt_for_force_majeure(supervisor, [POWER], "Still wet.")
    halts.lift(supervisor, Halt.objects.exclude(pk=partial.pk).get(), "Dry.")
    assert ana.place("B 1@40", OTHER_POWER).status == "open"
    with pytest.raises(Refused, match="phase INT"):
        ana.place("B 1@40", POWER)
