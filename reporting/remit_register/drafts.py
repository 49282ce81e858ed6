"""Turns a day into the files to send: only records that are not with ACER already, each with its owner."""

import hashlib
import tempfile
import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import IO

from django.core.files.base import File
from django.core.files.storage import default_storage

from agents.models import Agent
from reporting.remit.day_report import DayReport, write_day
from reporting.remit_register import records
from reporting.remit_register.models import RemitFile
from reporting.remit_register.records import ORDER, TRADE, Record

Numbers = dict[str, list[int]]


@dataclass
class Draft:
    name: str
    stored_as: str
    sha256: str
    # By agent's id.
    shares: dict[int, Numbers]


def make(day: date, standing: Iterable[RemitFile], drafts: list[Draft]) -> DayReport:
    """Appends to `drafts` as it stores them, so that the caller can delete them after a failure."""
    reported: Counter[bytes] = Counter()
    for each in standing:
        with default_storage.open(each.stored_as) as file:
            reported.update(record.key for record in records.read(file))
    owners = _Owners(day)
    with tempfile.TemporaryDirectory() as folder:
        report = write_day(day, partial(_create, folder))
        for written in report.files:
            if draft := _draft(Path(folder, written.name), reported, owners):
                drafts.append(draft)
    return report


def _create(folder: str, name: str) -> IO[bytes]:
    return Path(folder, name).open("wb")


def _draft(path: Path, reported: Counter[bytes], owners: "_Owners") -> Draft | None:
    shares: dict[int, Numbers] = defaultdict(lambda: {ORDER: [], TRADE: []})
    whole = True
    with path.open("rb") as source, tempfile.TemporaryFile() as rest:
        for record in records.read(source):
            if reported[record.key]:
                reported[record.key] -= 1
                whole = False
            else:
                shares[owners.of(record)][record.kind].append(record.number)
        if not shares:
            return None
        if not whole:
            new = {kind: [number for share in shares.values() for number in share[kind]] for kind in (ORDER, TRADE)}
            records.copy(source, rest, new)
        file = source if whole else rest
        file.seek(0)
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        return Draft(path.name, default_storage.save(f"remit/{uuid.uuid4().hex}.xml", File(file)), sha256, shares)


class _Owners:
    """One company can be several agents under one ACER code or LEI. Their records are told apart by writing each's."""

    def __init__(self, day: date) -> None:
        self.day = day
        self.by_code: dict[str, list[int]] = defaultdict(list)
        self.keys: dict[int, set[bytes]] = {}
        for agent_id, *codes in Agent.objects.values_list("pk", "acer_code", "lei", "eic"):
            for code in filter(None, codes):
                self.by_code[code].append(agent_id)

    def of(self, record: Record) -> int:
        candidates = self.by_code[record.party]
        for agent_id in candidates:
            if len(candidates) == 1 or record.key in self._keys_of(agent_id):
                return agent_id
        raise LookupError(f"{record.kind} {record.number} names {record.party}, which is no agent's code")

    def _keys_of(self, agent_id: int) -> set[bytes]:
        if agent_id not in self.keys:
            keys = self.keys[agent_id] = set()
            with tempfile.TemporaryDirectory() as folder:
                for written in write_day(self.day, partial(_create, folder), agent_id).files:
                    with Path(folder, written.name).open("rb") as file:
                        keys.update(record.key for record in records.read(file))
        return self.keys[agent_id]
