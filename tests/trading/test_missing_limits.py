"""Futures annex, 4.3: the CCP's limits are due before the session."""

from datetime import date

import pytest

from common.models import Alert
from products.switching.running import running_listings
from tests.trading.test_ccp_limits import load
from trading import missing_limits, tasks

pytestmark = pytest.mark.usefixtures("db")


@pytest.fixture
def warnings_at(set_clock):
    def look(moment):
        set_clock(moment)
        tasks.warn_of_missing_limits()
        return [alert.text for alert in Alert.objects.filter(role="operations", settled_at=None)]

    return look


def test_operations_are_warned_from_an_hour_before_the_session_until_every_book_has_limits(warnings_at, monkeypatch):
    monkeypatch.setattr(missing_limits, "is_test", lambda: False)
    *most, last = [f"2026-11-05,{each.code},1,90," for each in running_listings(date(2026, 11, 5)) if each.order_book]
    assert warnings_at("2026-11-05 07:29:59") == []
    load(*most)
    [warning] = warnings_at("2026-11-05 07:30")
    assert last.split(",")[1] in warning
    load(last)
    assert warnings_at("2026-11-05 07:31") == []
    assert len(warnings_at("2026-11-06 07:30")) == 1
    assert warnings_at("2026-11-07 10:00") == [], "Saturday has no session"


def test_a_test_instance_is_not_warned(warnings_at):
    assert warnings_at("2026-11-05 10:00") == []
