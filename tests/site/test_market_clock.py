from datetime import timedelta

import pytest
from django.urls import reverse

from common import clock, clock_moves
from common.errors import Refused
from common.models import AuditEntry, Instance
from mibgas_site import timetable
from tests.factories import make_staff, market_time

pytestmark = pytest.mark.django_db


def shown_time():
    return f"{clock.now():%Y-%m-%d %H:%M}"


def test_the_clock_moves_forwards_only_and_each_move_is_audited():
    user = make_staff("operations")
    clock_moves.start_at(market_time("2026-10-23 10:00"))
    # Across the end of summer time.
    clock_moves.move_to(user, market_time("2026-10-26 08:30"))
    with pytest.raises(Refused, match="only moves forwards"):
        clock_moves.move_to(user, market_time("2026-10-26 08:29"))

    assert shown_time() == "2026-10-26 08:30"
    assert AuditEntry.objects.get(action="clock.moved").user == user


def test_a_live_clock_cannot_be_moved(client):
    Instance.objects.update(mode="live")
    with pytest.raises(Refused, match="live instance"):
        clock_moves.move_to(None, clock.now() + timedelta(days=1))
    with pytest.raises(Refused, match="live instance"):
        clock_moves.start_at(market_time("2026-10-23 10:00"))

    client.force_login(make_staff("operations"))
    page = client.get(reverse("admin:common_instance_changelist")).text
    assert "keeps the real time" in page
    assert "Move the clock" not in page


@pytest.mark.parametrize(
    ("now", "at", "phase"),
    [
        ("2026-11-03 03:00", "2026-11-03 08:30", "AUC"),
        ("2026-11-03 08:30", "2026-11-03 09:30", "MAT"),
        ("2026-11-03 09:31", "2026-11-03 09:35", "CON"),
        ("2026-11-03 10:00", "2026-11-03 18:00", "FIN"),
        ("2026-12-24 18:00", "2026-12-28 08:30", "AUC"),
    ],
)
def test_the_next_phase_follows_the_annex_timetable(now, at, phase):
    assert timetable.next_phase(market_time(now)) == (market_time(at), phase)


@pytest.mark.parametrize(
    ("now", "start"),
    [
        ("2026-11-03 03:00", "2026-11-03 10:00"),
        ("2026-11-03 14:12", "2026-11-03 14:12"),
        ("2026-11-03 17:50", "2026-11-04 10:00"),
        ("2026-12-25 12:00", "2026-12-28 10:00"),
    ],
)
def test_whatever_the_hour_a_newcomer_finds_a_session(now, start):
    assert timetable.session_under_way(market_time(now), timedelta(minutes=45)) == market_time(start)


@pytest.mark.parametrize(
    ("choice", "then"), [(0, "2027-01-29 18:00"), (1, "2027-02-01 08:30"), (2, "2027-02-01 00:00")]
)
def test_staff_move_the_clock_once_however_often_they_click(client, choice, then):
    clock_moves.start_at(market_time("2027-01-29 10:00"))
    client.force_login(make_staff("finance"))
    url = reverse("admin:common_instance_changelist")
    value = client.get(url).context["form"].fields["to"].choices[choice][0]

    assert client.post(url, {"to": value}).status_code == 302
    assert "has moved on" in client.post(url, {"to": value}).text
    assert shown_time() == then


def test_an_auditor_may_not_move_the_clock(client):
    client.force_login(make_staff("auditor"))
    assert client.post(reverse("admin:common_instance_changelist")).status_code == 403
