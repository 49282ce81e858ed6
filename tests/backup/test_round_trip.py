"""Backups of a market that is trading, restored on either database. A process takes seconds, so each does much."""

import hashlib
import json
import select
import shutil
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace
from zipfile import ZipFile

import psycopg
import pytest

from tests.backup.archives import as_of_an_earlier_release, repacked, with_changed_rows
from tests.system import servers
from tests.system.harness import ROOT, Instance

pytestmark = pytest.mark.system

START = "import django, json; django.setup(); from tests.backup.steps import *"
KEPT = [
    "secret-key",
    "client-ca.key",
    "signing-1.p12",
    "files/recordings/call ñ.wav",
    "outbox/mail/1.eml",
    "venues/notes.txt",
]


def results(instance, *steps):
    """Of expressions over tests/backup/steps.py, in one process that is not yet using the instance."""
    code = f"{START}; print(json.dumps([{', '.join(steps)}]))"
    environment = instance.environment | {"DJANGO_SETTINGS_MODULE": "mibgas_site.settings"}
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def files_of(instance):
    paths = (path for path in instance.data_dir.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {str(path.relative_to(instance.data_dir)): path.read_bytes() for path in paths}


def assert_whole(restored, made):
    assert restored["rows"] == made["before"]
    assert made["trades_after"] == made["before"]["trading.Trade"][0] + 4
    assert restored["audit"].endswith("checks hold.\n")
    assert (restored["mode"], restored["guarded"]) == ("live", True)
    assert restored["next_id"] > restored["rows"]["common.OutboxMessage"][0] + 1


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    instance = Instance(folder := tmp_path_factory.mktemp("live"), MIBGAS_MODE="live")
    backup, copy = folder / "backup.zip", folder / "copy.zip"
    _, made, _, running = results(
        instance,
        "fill_a_live_instance()",
        f"back_up_amid_trades('{backup}')",
        f"run('make_test_copy', '{copy}')",
        f"refusal('{backup}', '--overwrite')",
    )
    return SimpleNamespace(instance=instance, backup=backup, copy=copy, made=made, running=running)


@pytest.fixture
def occupied(live, tmp_path):
    instance = Instance(tmp_path)
    shutil.copytree(live.instance.data_dir, instance.data_dir)
    return instance


@pytest.fixture
def bad_rows(live, tmp_path):
    """Its checksums are right, so it fails only as it is loaded: its trade's agents are not there."""
    return with_changed_rows(
        live.backup, tmp_path / "bad.zip", "agents_agent", lambda rows: rows.replace(b"[1,", b"[9,")
    )


def test_the_file_is_private_and_its_checksum_is_printed_and_audited(live):
    checksum = hashlib.sha256(live.backup.read_bytes()).hexdigest()
    assert live.backup.stat().st_mode & 0o777 == 0o600
    assert live.made["output"] == f"{checksum}  {live.backup}\n"
    with closing(sqlite3.connect(live.instance.data_dir / "mibgas.sqlite3")) as database:
        ((details,),) = database.execute("SELECT details FROM common_auditentry WHERE action = 'backup.made'")
    assert checksum in details


def test_a_running_instance_is_refused(live, occupied):
    assert live.running == [2, "A command is running on this data folder. Stop the instance first."]
    with closing(sqlite3.connect(occupied.data_dir / "mibgas.sqlite3")) as idle:
        idle.execute("SELECT 1 FROM common_instance").fetchall()
        assert "Another program is connected" in occupied.run("restore", live.backup, "--overwrite", status=2).stderr


def test_a_refusal_changes_nothing(live, occupied, bad_rows, tmp_path):
    with repacked(live.backup, tmp_path / "columns.zip") as (manifest, _members):
        manifest["database"]["tables"]["agents_agent"]["columns"][1] = 'name") --'
    short = with_changed_rows(live.backup, tmp_path / "short.zip", "common_alert", lambda rows: b"")
    expected = {
        f"refusal('{live.backup}')": "add --overwrite",
        f"refusal('{live.copy}', '--overwrite')": "never replaces a live instance",
        f"refusal('{tmp_path}/columns.zip', '--overwrite')": "'agents_agent' is not as the migrations",
        f"refusal('{short}', '--overwrite')": "common_alert cannot be loaded",
        f"refusal('{bad_rows}', '--overwrite')": "invalid foreign key",
    }
    before = files_of(occupied)
    for (status, message), words in zip(results(occupied, *expected), expected.values(), strict=True):
        assert status == 2
        assert words in message
    after = files_of(occupied)
    assert {name: after[name] for name in after if not name.endswith(("-wal", "-shm"))} == before


def test_to_postgresql_and_back_over_a_ruined_database_from_an_earlier_release(
    live, occupied, bad_rows, tmp_path, program
):
    if not servers.find_initdb():
        program("initdb")
    second = tmp_path / "second.zip"
    with servers.postgresql() as url:
        on_postgresql = Instance(tmp_path / "postgresql", DATABASE_URL=url)
        with psycopg.connect(url):
            (connected,) = results(on_postgresql, f"refusal('{live.backup}')")
        there, refused, unchanged, again, made = results(
            on_postgresql,
            f"restored('{live.backup}')",
            f"refusal('{bad_rows}', '--overwrite')",
            "rows()",
            f"restored('{live.backup}', overwrite=True)",
            f"back_up_amid_trades('{second}')",
        )
    assert "Another program is connected" in connected[1]
    assert_whole(there, live.made)
    assert (refused[0], unchanged) == (2, there["rows"])
    assert_whole(again, live.made)
    originals, copies = files_of(live.instance), files_of(on_postgresql)
    assert [copies[name] for name in KEPT] == [originals[name] for name in KEPT]
    assert "settings.env" not in copies

    (occupied.data_dir / "mibgas.sqlite3").write_bytes(b"ruined" * 1000)
    (occupied.data_dir / "files" / "later").write_text("written since")
    earlier = as_of_an_earlier_release(second, tmp_path / "earlier.zip")
    (back,) = results(occupied, f"restored('{earlier}', overwrite=True)")
    assert_whole(back, made)
    assert not (occupied.data_dir / "files" / "later").exists()
    assert [path.read_text() for path in occupied.data_dir.glob("replaced-*/files/later")] == ["written since"]


def test_a_test_copy_has_agents_and_products_alone_and_sends_nothing_out(live, tmp_path):
    with ZipFile(live.copy) as zipped:
        tables = ["agents_agent", "agents_portfolio", "agents_segmentadmission", "invoicing_fee", "products_contract"]
        assert zipped.namelist() == [
            *(f"tables/{name}.jsonl.gz" for name in tables),
            "venues/notes.txt",
            "manifest.json",
        ]
    with socket.create_server(("127.0.0.1", 0)) as outside:
        address = f"127.0.0.1:{outside.getsockname()[1]}"
        instance = Instance(
            tmp_path,
            MIBGAS_MODE="live",
            MIBGAS_MAIL_URL=f"smtp://{address}",
            MIBGAS_CCP_URL_FUTURES=f"https://{address}/",
            MIBGAS_CCP_SECRET_FUTURES="s" * 32,
        )
        copy, agents, channels = results(
            instance,
            f"restored('{live.copy}')",
            "list(Agent.objects.values_list('email', 'iban'))",
            "send_on_every_channel()",
        )
        assert select.select([outside], [], [], 0)[0] == []
    assert (copy["mode"], copy["rows"]["trading.Trade"][0], copy["rows"]["common.User"][0]) == ("test", 0, 0)
    assert agents == [["office@agent.example", ""]] * 2
    assert {"ccp", "mail", "nomint", "remit"} <= set(channels)
    assert sorted(path.name for path in (instance.data_dir / "outbox").iterdir()) == channels
    assert (instance.data_dir / "test-ca.pem").exists()
