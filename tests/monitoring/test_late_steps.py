from types import SimpleNamespace

import pytest

from common import alerts
from common.models import Alert, Instance
from mibgas_site.monitoring import late_steps
from tests.factories import make_staff
from trading.sessions import run_due_steps


@pytest.fixture
def look(db, set_clock, monkeypatch):
    """The books wait for the auction of 08:30. `look(market time, real seconds since the watch began)`."""
    set_clock("2026-11-03 08:00")
    run_due_steps()
    watch = late_steps.Watch()

    def look(time, seconds):
        set_clock(f"2026-11-03 {time}")
        monkeypatch.setattr(late_steps, "time", SimpleNamespace(monotonic=lambda: seconds))
        watch.look()
        return list(Alert.objects.filter(key__startswith="late_step", settled_at=None))

    return look


def test_a_delay_gives_one_alert_and_one_mail_without_any_worker(look, mails, settings):
    Instance.objects.update(mode="live")
    operator = make_staff("operations")
    operator.email = "desk@operator.example"
    operator.save()
    assert look("08:30:29", 0) == []
    [raised] = look("08:30:30", 1)
    assert "was due at 2026-11-03 08:30:00" in raised.text
    assert len(list(settings.OUTBOX_DIR.rglob("*.eml"))) == 1
    assert look("09:31", 3600) == [raised]
    assert [mail["To"] for mail in mails()] == [operator.email]

    run_due_steps()
    assert look("09:32", 3660) == []
    [again] = look("09:36", 3900)
    assert "09:35:00" in again.text
    alerts.dismiss(operator, again)
    assert look("09:37", 3960) == []


def test_a_test_instance_has_time_to_catch_up_after_a_start_or_a_jump(look):
    assert look("08:40", 0) == []
    run_due_steps()
    assert look("08:50", 600) == []
    Instance.objects.update(clock_offset_microseconds=3_600_000_000)
    assert look("09:50:00", 610) == look("09:50:20", 630) == []
    assert len(look("09:50:30", 640)) == 1
