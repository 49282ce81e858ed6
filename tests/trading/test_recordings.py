import hashlib
import io
import wave
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from agents.models import Message
from common.errors import Refused
from common.models import AuditEntry
from tests.factories import api_client_for, make_agent_user, make_staff, market_time
from trading import tasks
from trading.models import ListeningRequest, Recording
from trading.recordings import access, listening, retention, upload

pytestmark = pytest.mark.usefixtures("continuous", "db")

REQUESTS = "/api/v1/listening-requests/"
PRESENT = {"applicants": "Rep One\nRep Two", "authorised": "Officer One\nOfficer Two"}


def silence(frames=80):
    content = io.BytesIO()
    with wave.open(content, "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(b"\x80" * frames)
    return content.getvalue()


@pytest.fixture(autouse=True)
def stored(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: list(tmp_path.glob("recordings/*"))


@pytest.fixture
def supervisor():
    return make_staff("supervision")


def add(agent, at="2026-11-02 12:00"):
    file = SimpleUploadedFile("call.wav", silence())
    return upload.add_recording(make_staff("operations"), agent, market_time(at), "A trader, the desk", file)


@pytest.fixture
def recording(ana):
    return add(ana.agent)


def page(record, action):
    return reverse(f"admin:trading_{record._meta.model_name}_{action}", args=[record.pk])


def post_upload(client, agent, content, at="2026-11-02T12:00"):
    client.force_login(make_staff("operations"))
    form = {"agent": agent.pk, "recorded_at": at, "speakers": "A trader", "file": SimpleUploadedFile("a.wav", content)}
    return client.post(reverse("admin:trading_recording_upload"), form)


def test_an_upload_is_stored_with_its_hash_and_only_once(client, ana, stored):
    assert post_upload(client, ana.agent, silence()).status_code == 302
    assert "already in the log" in post_upload(client, ana.agent, silence()).text
    recording = Recording.objects.get()
    assert (recording.sha256, recording.keep_until) == (hashlib.sha256(silence()).hexdigest(), date(2031, 11, 2))
    assert [file.read_bytes() for file in stored()] == [silence()]
    assert AuditEntry.objects.filter(action="recording.added").count() == 1


@pytest.mark.parametrize(
    ("content", "at", "words"),
    [
        (b"<html>not sound</html>", "2026-11-02T12:00", "not a WAV"),
        (silence(2**20), "2026-11-02T12:00", "larger than 1 MB"),
        (silence(), "2026-11-04T12:00", "in the future"),
    ],
    ids=["type", "size", "time"],
)
def test_a_bad_upload_leaves_nothing(client, ana, stored, monkeypatch, content, at, words):
    monkeypatch.setattr(upload, "MAX_MEGABYTES", 1)
    assert words in post_upload(client, ana.agent, content, at).text
    assert (stored(), Recording.objects.count()) == ([], 0)


def test_an_agent_asks_and_hears_the_call_with_witnesses(client, ana, recording, supervisor):
    client.force_login(ana.user)
    asked = client.post(
        reverse("portal:ask_to_listen", args=[recording.pk]), {"reason": "A disputed order"}, follow=True
    )
    assert "Pending" in asked.text
    request = ListeningRequest.objects.get()
    client.force_login(supervisor)
    assert "An accepted request" in client.post(page(request, "hear"), PRESENT).text
    client.post(page(request, "decide"), {"decision": "accept", "answer": "Friday at ten."})
    assert "Friday at ten." in Message.objects.get(agent=ana.agent).text
    for too_few in [{"applicants": "Rep One\nrep  one"}, {"authorised": "Officer One"}]:
        assert "must be present" in client.post(page(request, "hear"), PRESENT | too_few).text
    heard = client.post(page(request, "hear"), PRESENT)
    assert (heard.content, heard["Content-Disposition"].split(";")[0]) == (silence(), "attachment")
    assert "one hearing" in client.post(page(request, "hear"), PRESENT).text
    _upload, hearing = recording.accesses.order_by("pk")
    assert (hearing.user, hearing.present) == (supervisor, "Rep One; Rep Two; Officer One; Officer Two")
    assert hearing.present in client.get(page(recording, "change")).text


def test_a_rejection_gives_its_causes(ana, recording, supervisor):
    body = {"recording": recording.pk, "reason": "Curiosity"}
    assert ana.api.post(REQUESTS, body).status_code == 201
    assert ana.api.post(REQUESTS, body).json()["code"] == "already_requested"
    request = ListeningRequest.objects.get()
    with pytest.raises(Refused, match="objective causes"):
        listening.decide(supervisor, request, accept=False, answer=" ")
    listening.decide(supervisor, request, accept=False, answer="No dispute is open.")
    [shown] = ana.api.get(REQUESTS).json()["results"]
    assert (shown["status"], shown["answer"]) == ("rejected", "No dispute is open.")
    with pytest.raises(Refused, match="already been decided"):
        listening.decide(supervisor, request, accept=True, answer="")


def test_an_agent_reaches_only_its_own_calls(client, ana, ben, recording, supervisor):
    body = {"recording": recording.pk, "reason": "Why not"}
    listening.request_for_staff(supervisor, recording, "A review")
    assert [each["id"] for each in ana.api.get("/api/v1/recordings/").json()["results"]] == [recording.pk]
    assert ben.api.get("/api/v1/recordings/").json()["results"] == ana.api.get(REQUESTS).json()["results"] == []
    assert ben.api.post(REQUESTS, body).json()["code"] == "unknown_recording"
    assert api_client_for(make_agent_user(ana.agent, "read_only"), ana.agent).post(REQUESTS, body).status_code == 403
    client.force_login(ben.user)
    assert client.get(reverse("portal:ask_to_listen", args=[recording.pk])).status_code == 404


def test_nobody_decides_their_own_request(client, recording, supervisor):
    client.force_login(supervisor)
    client.post(page(recording, "ask"), {"reason": "A review"})
    assert (
        "Another supervisor" in client.post(page(ListeningRequest.objects.get(), "decide"), {"decision": "accept"}).text
    )


@pytest.mark.parametrize("role", ["operations", "auditor", "finance"])
def test_only_supervision_opens_holds_and_decides(client, ana, recording, role):
    request = listening.request_for_agent(ana.actor, recording.pk, "A dispute")
    client.force_login(make_staff(role))
    pages = [page(recording, name) for name in ("open_file", "place_hold", "lift_hold")]
    assert {client.post(each).status_code for each in [*pages, page(request, "decide"), page(request, "hear")]} == {403}


def test_maintenance_needs_a_witness_and_an_intact_file(recording, supervisor, stored):
    with pytest.raises(Refused, match="Another person"):
        access.open_with_witness(supervisor, recording, "maintenance", supervisor.username, "Restore test")
    assert (
        access.open_with_witness(supervisor, recording, "maintenance", "Officer", "Restore test").content == silence()
    )
    assert recording.accesses.filter(purpose="maintenance", user=supervisor).count() == 1
    stored()[0].write_bytes(silence(81))
    with pytest.raises(Refused, match="has been altered"):
        access.open_with_witness(supervisor, recording, "maintenance", "Officer", "Restore test")


@pytest.mark.parametrize(
    ("recorded", "last_kept", "gone"),
    [("2026-11-02 00:30", "2031-11-02", "2031-11-03"), ("2024-02-29 12:00", "2029-02-28", "2029-03-01")],
)
def test_a_recording_is_destroyed_after_five_years(ana, set_clock, stored, recorded, last_kept, gone):
    recording = add(ana.agent, recorded)
    listening.request_for_agent(ana.actor, recording.pk, "A dispute")
    set_clock(f"{last_kept} 23:59")
    tasks.destroy_old_recordings()
    assert len(stored()) == 1
    set_clock(f"{gone} 00:01")
    tasks.destroy_old_recordings()
    tasks.destroy_old_recordings()
    assert (stored(), Recording.objects.get().speakers, ListeningRequest.objects.get().status) == ([], "", "rejected")
    assert recording.accesses.filter(purpose="destruction").count() == 1
    with pytest.raises(Refused, match="has been destroyed"):
        listening.request_for_agent(ana.actor, recording.pk, "Too late")


def test_a_recording_stays_until_its_last_hold_is_lifted(client, recording, supervisor, set_clock, stored):
    client.force_login(supervisor)
    for ground in ("police", "court"):
        client.post(page(recording, "place_hold"), {"ground": ground, "case": "Example 1/2030"})
    set_clock("2033-01-01 10:00")
    for hold in recording.holds.all():
        retention.destroy_due()
        assert len(stored()) == 1
        client.post(page(recording, "lift_hold"), {"hold": hold.pk, "resolution": "Closed"})
    retention.destroy_due()
    assert stored() == []
