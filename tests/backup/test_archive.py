"""What is refused on reading the file alone, before an instance is looked at."""

import errno
import os
import random
from datetime import UTC, datetime

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from common.errors import Refused
from common.models import AuditEntry
from mibgas_site.backup import archive, columns, making, tables
from tests.backup.archives import repacked


@pytest.fixture
def small(tmp_path):
    (tmp_path / "note").write_bytes(b"a note")
    manifest = archive.Manifest(1, "backup", datetime(2026, 11, 3, tzinfo=UTC), tables.Contents([], {}))
    archive.write(tmp_path / "small.zip", manifest, [("files/note", tmp_path / "note"), ("files/gone", tmp_path / "x")])
    return tmp_path / "small.zip"


def refusal(path):
    with pytest.raises(CommandError) as caught:
        call_command("restore", path, "--overwrite")
    assert caught.value.returncode == 2
    return str(caught.value)


def test_a_sound_file_is_verified(small, capsys):
    call_command("restore", small, "--verify")
    assert "is intact: a backup of 2026-11-03 00:00:00 UTC, with 0 rows and 1 files" in capsys.readouterr().out


@pytest.mark.parametrize(
    "name",
    [
        "../key",
        "/key",
        "files/../../key",
        "files//key",
        "files",
        "settings.env",
        "cache/x.djcache",
        "mibgas.sqlite3",
        "tables/../x.jsonl.gz",
    ],
)
def test_a_name_that_no_instance_has(small, name):
    with repacked(small, small) as (_manifest, members):
        members[name] = b"x"
    assert "has no place in an instance" in refusal(small)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda manifest, members: members.update({"files/note": b"A NOTE"}), "does not match its checksum"),
        (lambda manifest, members: members.update({"files/more": b""}), "not those that its manifest lists"),
        (lambda manifest, members: members.clear(), "not those that its manifest lists"),
        (lambda manifest, members: manifest.pop("database"), "missing required field"),
        (
            lambda manifest, members: manifest.update(format=2, database=7),
            "has format 2, and this release reads format 1",
        ),
        (lambda manifest, members: manifest["database"].update(migrations=[["trading", "9999_x"]]), "later release"),
    ],
)
def test_a_changed_or_later_file(small, change, words):
    with repacked(small, small, new_checksums=False) as parts:
        change(*parts)
    assert words in refusal(small)


def test_a_cut_or_changed_byte_is_refused_or_changes_nothing(small):
    sound, content, chance = archive.verify(small), small.read_bytes(), random.Random(1)
    for place in range(0, len(content), 2):
        for damaged in content[:place], content[:place] + chance.randbytes(1) + content[place + 1 :]:
            small.unlink()
            small.write_bytes(damaged)
            try:
                assert archive.verify(small) == sound
            except Refused as refused:
                assert "is damaged" in refused.detail


def test_one_that_would_not_fit_on_the_disk(small):
    with pytest.raises(Refused, match="unpacks to 6 bytes, and the disk has room for 5"):
        archive.verify(small, room=5)


def test_a_failed_backup_leaves_the_last_one_and_nothing_else(db, tmp_path, monkeypatch):
    def full_disk(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "nightly.zip").write_bytes(b"last night's")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(Refused, match=r"was not written\. No space left"):
        making.back_up(None, path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"last night's"]
    assert not AuditEntry.objects.filter(action="backup.made").exists()


def test_every_column_has_a_form_in_a_dump_and_a_test_copy_needs_no_other_table():
    models = {
        model._meta.db_table: model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy
    }
    assert all(columns.type_of(field) for model in models.values() for field in model._meta.local_concrete_fields)
    for table, fixed in making.FOR_TESTING.items():
        fields = {field.column: field for field in models[table]._meta.local_concrete_fields}
        assert fixed.keys() <= fields.keys()
        linked = {field.related_model for name, field in fields.items() if field.is_relation and name not in fixed}
        assert {model._meta.db_table for model in linked} <= making.FOR_TESTING.keys()
