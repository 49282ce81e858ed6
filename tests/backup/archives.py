"""Changed copies of a backup."""

import gzip
import hashlib
import json
from contextlib import contextmanager
from zipfile import ZipFile


@contextmanager
def repacked(source, target, *, new_checksums=True):
    """Yields the manifest and the other members, to be changed."""
    with ZipFile(source) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    yield manifest, members
    if new_checksums:
        manifest["members"] = {
            name: {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}
            for name, content in members.items()
        }
    with ZipFile(target, "w") as zipped:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            zipped.writestr(name, content)


def with_changed_rows(source, target, table, change):
    with repacked(source, target) as (_manifest, members):
        name = f"tables/{table}.jsonl.gz"
        members[name] = gzip.compress(change(gzip.decompress(members[name])))
    return target


def as_of_an_earlier_release(source, target):
    """From before two real migrations: one makes a table, and one adds columns to a table that has rows."""
    with repacked(source, target) as (manifest, members):
        database = manifest["database"]
        later = {"axes": "0010", "otp_totp": "0003"}
        database["migrations"] = [[app, name] for app, name in database["migrations"] if name < later.get(app, "9")]
        del database["tables"]["axes_accessattemptexpiration"]
        devices, name = database["tables"]["otp_totp_totpdevice"], "tables/otp_totp_totpdevice.jsonl.gz"
        rows = [
            dict(zip(devices["columns"], json.loads(line), strict=True))
            for line in gzip.decompress(members[name]).splitlines()
        ]
        devices["columns"] = [column for column in devices["columns"] if column not in ("created_at", "last_used_at")]
        lines = [json.dumps([row[column] for column in devices["columns"]]) + "\n" for row in rows]
        members[name] = gzip.compress("".join(lines).encode())
    return target
