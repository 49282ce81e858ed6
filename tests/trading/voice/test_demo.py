import pytest

from common import clock
from mibgas_site.demo import voice
from mibgas_site.demo.cast import admit_agents
from trading.models import Trade
from trading.voice.models import Indication


@pytest.mark.parametrize("hour, trades", [("10:00", 1), ("20:00", 0)])
def test_the_demo_leaves_an_interest_open_at_any_hour(desk, set_clock, hour, trades):
    set_clock(f"2026-11-03 {hour}")
    admit_agents(clock.today(), ["cimd"])
    voice.seed(clock.now())
    voice.seed(clock.now())
    assert (Trade.objects.count(), Indication.objects.get().recipients.count()) == (trades, 5)
