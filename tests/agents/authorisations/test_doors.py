import time
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from agents.authorisations import deadlines, folder, receipts
from agents.authorisations.models import Authorisation, FileSender, ReceivedFile
from agents.authorisations.senders import add_sender
from agents.models import Message
from common import clock
from common.files import xlsx_bytes
from common.models import Alert
from mibgas_site.demo import authorisations, cast
from tests.agents.authorisations.conftest import CCP_HEADER, HEADER, answer, load, load_ccp, row, text
from tests.factories import make_agent, make_staff

URL = "/api/v1/authorisations/"


def post(token, content, url=URL):
    return Client().post(url, content, "text/csv", headers={"Authorization": f"Token {token}"})


def warnings(prefix="rights_list"):
    return [each.text for each in Alert.objects.filter(key__startswith=prefix, settled_at=None).order_by("pk")]


@pytest.fixture
def token():
    return add_sender(None, "Example Gas System", "authorisations", ["PVB"])


@pytest.fixture
def inbox(settings, tmp_path):
    settings.INBOX_DIR = tmp_path
    folder.take_arrivals()
    return tmp_path / "authorisations"


@pytest.fixture
def look_after(monkeypatch):
    """Looks into the folders as if so many seconds had passed."""

    def look(seconds):
        later = time.time() + seconds
        with monkeypatch.context() as patch:
            patch.setattr(folder.time, "time", lambda: later)
            folder.take_arrivals()

    return look


def test_staff_preview_a_file_and_can_fetch_it_again(ana, client):
    ana.place("B 5@29", ref="doomed")
    client.force_login(make_staff("operations"))
    url, content = reverse("admin:agents_authorisation_import"), text(row("update", ana, "none"))
    preview = client.post(url, {"file": SimpleUploadedFile("today.csv", content)})
    assert b"doomed (GMES 2702)" in preview.content
    assert not ReceivedFile.objects.exists()
    client.post(url, {"upload": preview.context["upload"].pk})
    kept = ReceivedFile.objects.get(channel="upload", accepted=True)
    assert client.get(reverse("admin:agents_receivedfile_download", args=[kept.pk])).content == content
    assert answer(ana) == "not_authorised"
    assert ana.agent.eic in client.get(reverse("admin:agents_authorisation_changelist"), {"q": "Ana"}).text


def test_a_sender_posts_its_file_until_staff_revoke_its_token(ana, client):
    client.force_login(make_staff("operations"))
    form = {"name": "Example Clearing", "kind": "ccp_status", "scopes": ["futures"], "days": 30}
    token = client.post(reverse("admin:agents_filesender_add_sender"), form).context["secret"]
    content = text(row("update", ana, "none", scope="futures"), header=CCP_HEADER)
    assert post(token, content, "/api/v1/ccp-status/?name=noon.csv").json()["new"] == 1
    sender = FileSender.objects.get()
    assert token not in str(vars(sender))
    assert ReceivedFile.objects.get(sender=sender).name == "noon.csv"
    assert answer(ana) == "not_authorised_by_ccp"
    client.post(reverse("admin:agents_filesender_revoke", args=[sender.pk]))
    assert post(token, content, "/api/v1/ccp-status/").status_code == 401


def test_a_senders_token_does_nothing_else(ana, token):
    assert post(token, text(row("update", ana)), "/api/v1/ccp-status/").status_code == 403
    assert "speaks only for: PVB" in post(token, text(row("update", ana, scope="TVB"))).json()["detail"]
    assert Client().get("/api/v1/orders/", headers={"Authorization": f"Token {token}"}).status_code == 401
    FileSender.objects.update(expires_at=clock.at(clock.today().replace(year=2020)))
    assert post(token, text(row("update", ana))).status_code == 401


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (text(), "no rows"), (text("full,x,PVB,total"), "EIC")])
def test_a_refused_file_is_kept_and_staff_are_warned(token, content, cause):
    response = post(token, content)
    assert (response.status_code, cause in response.json()["detail"]) == (400, True)
    assert bytes(ReceivedFile.objects.get(accepted=False).content) == content
    assert cause in warnings("rights_file_refused")[0]


def test_a_list_that_looks_cut_short_needs_a_person(token):
    rows = [row("full", make_agent()) for _ in range(5)]
    assert post(token, text(*rows)).status_code == 200
    assert post(token, text(*rows[:2])).json()["code"] == "list_too_short"
    assert not Authorisation.objects.filter(level="none").exists()
    assert load(*rows[:2]).summary() == "0 new, 3 updated, 2 unchanged."


def test_the_folder_takes_quiet_files_in_order_and_shelves_them(ana, inbox, look_after):
    (inbox / "1.csv").write_bytes(text(row("full", ana)))
    (inbox / "2.csv").write_bytes(b"nonsense\n")
    (inbox / "3.xlsx").write_bytes(xlsx_bytes({"x": [HEADER.split(","), row("update", ana, "none").split(",")]}))
    (inbox / "4.csv.part").write_bytes(text(row("full", ana)))
    look_after(0)
    assert not ReceivedFile.objects.exists()
    look_after(15)
    outcomes = ReceivedFile.objects.order_by("pk").values_list("name", "accepted")
    assert list(outcomes) == [("1.csv", True), ("2.csv", False), ("3.xlsx", True)]
    shelves = sorted(path.parent.name for path in inbox.rglob("*.*"))
    assert shelves == ["accepted", "accepted", "authorisations", "refused"]
    assert answer(ana) == "not_authorised"


def test_a_half_copied_file_waits_for_its_rest(ana, ben, inbox, look_after):
    whole = text(row("full", ana), row("full", ben, last="2027-12-31"))
    (inbox / "list.csv").write_bytes(whole[:-13])
    look_after(60)
    assert not ReceivedFile.objects.exists()
    (inbox / "list.csv").write_bytes(whole)
    look_after(15)
    assert bytes(ReceivedFile.objects.get(accepted=True).content) == whole


def test_a_file_that_stays_broken_or_is_too_large_is_refused_in_the_end(inbox, look_after, monkeypatch):
    monkeypatch.setattr(receipts, "MAX_BYTES", 1000)
    (inbox / "half.xlsx").write_bytes(xlsx_bytes({"x": [["list"]]})[:900])
    (inbox / "huge.csv").write_bytes(b"x\n" * 501)
    look_after(130)
    assert len(list((inbox / "refused").iterdir())) == len(warnings("rights_file_refused")) == 2


def test_a_file_that_cannot_be_moved_away_is_not_taken_twice(ana, inbox, look_after, monkeypatch):
    def read_only(*args):
        raise PermissionError(13, "Permission denied")

    (inbox / "list.csv").write_bytes(text(row("full", ana)))
    monkeypatch.setattr(Path, "replace", read_only)
    look_after(15)
    load(row("update", ana, "none"))
    look_after(30)
    assert answer(ana) == "not_authorised"
    assert "Permission denied" in warnings("rights_folder")[0]


def test_staff_are_warned_an_hour_before_trading_until_the_days_full_list_comes(ana, set_clock):
    load(row("full", ana))
    for moment, expected in [("11-03 12:00", 0), ("11-04 07:29", 0), ("11-04 07:30", 1), ("11-05 09:00", 1)]:
        set_clock(f"2026-{moment}")
        deadlines.warn_of_missing_lists()
        assert len(warnings()) == expected
    load(row("update", ana))
    assert "PVB has not come for 2026-11-05" in warnings()[0]
    assert answer(ana) == "accepted"
    load(row("full", ana))
    set_clock("2026-11-07 09:00")  # A Saturday.
    deadlines.warn_of_missing_lists()
    assert warnings() == []


def test_a_live_instance_that_never_had_a_list_trades_under_a_standing_warning(ana, monkeypatch):
    monkeypatch.setattr(deadlines, "is_test", lambda: False)
    deadlines.warn_of_missing_lists()
    assert (len(warnings()), deadlines.count_missing(), answer(ana)) == (3, 3, "accepted")
    load(row("full", ana), row("full", ana, scope="TVB"))
    assert ["CCP" in warning for warning in warnings()] == [True]
    load_ccp(row("full", ana))
    assert (warnings(), deadlines.count_missing()) == ([], 0)


def test_the_demos_files_bar_no_agent(ana):
    cast.admit_agents(clock.today())
    authorisations.seed(clock.now())
    assert ReceivedFile.objects.filter(accepted=True).count() == 2
    assert (answer(ana), Message.objects.filter(topic="standing").count()) == ("accepted", 0)


def test_staff_see_which_lists_have_come_and_each_files_outcome(ana, client):
    load(row("full", ana))
    client.force_login(make_staff("supervision"))
    page = client.get(reverse("admin:agents_receivedfile_changelist")).text
    assert (page.count("It has come."), page.count("None has ever come")) == (1, 2)
    page = client.get(reverse("admin:agents_receivedfile_change", args=[ReceivedFile.objects.get().pk])).text
    assert "first full list for PVB" in page
