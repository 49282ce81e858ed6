"""Gathers records into files. Each file lists the contracts of its own records, so it is valid by itself."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from typing import IO

from reporting.remit.contracts import ReportedContract
from reporting.remit.markup import group
from reporting.remit.reference import Reference

NAMESPACE = "http://www.acer.europa.eu/REMIT/REMITTable1_V3.xsd"
# About 20 MB, which is all that is ever held in memory.
RECORDS_PER_FILE = 20_000

OpenFile = Callable[[str], AbstractContextManager[IO[bytes]]]


@dataclass(frozen=True)
class ReportFile:
    name: str
    orders: int
    trades: int


def name_prefix(day: date) -> str:
    return f"{day:%Y%m%d}_REMITTable1_V3_"


class Files:
    def __init__(self, day: date, reference: Reference, open_file: OpenFile) -> None:
        self.written: list[ReportFile] = []
        self._day, self._reference, self._open_file = day, reference, open_file
        self._contracts: dict[str, str] = {}
        self._records: dict[str, list[str]] = {"Order": [], "Trade": []}
        self._count = 0

    def add(self, kind: str, contract: ReportedContract, records: list[str]) -> None:
        """Records that are added together, such as a trade's two sides, stay in one file."""
        if self._count + len(records) > RECORDS_PER_FILE:
            self.flush()
        self._contracts[contract.id] = contract.description
        self._records[kind] += records
        self._count += len(records)

    def flush(self) -> None:
        if not self._count:
            return
        name = f"{name_prefix(self._day)}{self._reference.entity_code}_{len(self.written) + 1:03}.xml"
        with self._open_file(name) as file:
            for line in self._lines():
                file.write(f"{line}\n".encode())
        self.written.append(ReportFile(name, len(self._records["Order"]), len(self._records["Trade"])))
        self._contracts, self._records, self._count = {}, {"Order": [], "Trade": []}, 0

    def _lines(self) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield f'<REMITTable1 xmlns="{NAMESPACE}">'
        yield group("reportingEntityID", self._reference.entity)
        yield from ("<contractList>", *self._contracts.values(), "</contractList>")
        for kind, records in self._records.items():
            if records:
                yield f"<{kind}List>"
                for number, record in enumerate(records, 1):
                    yield f"<{kind}Report><RecordSeqNumber>{number}</RecordSeqNumber>{record}</{kind}Report>"
                yield f"</{kind}List>"
        yield "</REMITTable1>"
