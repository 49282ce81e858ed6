"""Reads the records of a Table 1 file that we wrote, and copies a selection of them. Both stream."""

import hashlib
from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import groupby
from typing import IO, NamedTuple, cast

from lxml import etree

from reporting.remit.files import NAMESPACE

ORDER, TRADE = "OrderReport", "TradeReport"
LISTS = {"contract": "contractList", ORDER: "OrderList", TRADE: "TradeList"}

# For ORDER and TRADE, record numbers.
Selection = Mapping[str, Collection[int]]


def _tag(name: str) -> str:
    return f"{{{NAMESPACE}}}{name}"


def _texts(path: str) -> Callable[[etree._Element], list[str]]:
    find = etree.XPath(f"({path})/text()", namespaces={"r": NAMESPACE}, smart_strings=False)
    return cast("Callable[[etree._Element], list[str]]", find)


_PARTIES = _texts("r:idOfMarketParticipant/* | r:beneficiaryIdentification/*")
_EVENT = _texts(
    "r:orderId/r:uniqueOrderIdentifier | r:uniqueTransactionIdentifier/r:uniqueTransactionIdentifier"
    " | r:buySellIndicator | r:orderStatus | r:transactionTime | r:actionType"
)
_CONTRACTS = _texts(".//r:contractId")


class Record(NamedTuple):
    kind: str
    number: int
    # The code of the party for whom it was reported.
    party: str
    # The same for the same event, whatever the reference data was when it was written.
    key: bytes


def read(file: IO[bytes]) -> Iterator[Record]:
    for kind, element in _parts(file):
        if kind in (ORDER, TRADE):
            key = hashlib.blake2b("|".join([kind, *_EVENT(element)]).encode(), digest_size=16).digest()
            yield Record(kind, _number(element), _PARTIES(element)[-1], key)


def copy(source: IO[bytes], target: IO[bytes], selection: Selection) -> None:
    """The selected records under their own numbers, and only the contracts that they name."""
    numbers = {kind: set(each) for kind, each in selection.items()}

    def selected(kind: str, element: etree._Element) -> bool:
        return kind in numbers and _number(element) in numbers[kind]

    contracts = {code for kind, part in _parts(source) if selected(kind, part) for code in _CONTRACTS(part)}
    kept = (
        (kind, part)
        for kind, part in _parts(source)
        if kind not in LISTS or selected(kind, part) or (kind == "contract" and _CONTRACTS(part)[0] in contracts)
    )
    target.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<REMITTable1 xmlns="{NAMESPACE}">\n'.encode())
    for kind, parts in groupby(kept, key=lambda each: each[0]):
        target.write(f"<{LISTS[kind]}>\n".encode() if kind in LISTS else b"")
        for _kind, part in parts:
            text = etree.tostring(part, encoding="utf-8", with_tail=False)
            target.write(text.replace(f' xmlns="{NAMESPACE}"'.encode(), b"", 1) + b"\n")
        target.write(f"</{LISTS[kind]}>\n".encode() if kind in LISTS else b"")
    target.write(b"</REMITTable1>\n")


def _number(record: etree._Element) -> int:
    return int(record[0].text or "")


def _parts(file: IO[bytes]) -> Iterator[tuple[str, etree._Element]]:
    """The reporting entity, each listed contract and each record. One is gone when the next comes."""
    file.seek(0)
    kinds = {_tag(name): name for name in ("reportingEntityID", *LISTS)}
    for _event, element in etree.iterparse(file, tag=list(kinds), resolve_entities=False):
        kind, parent = kinds[element.tag], element.getparent()
        if kind != "contract" or parent.tag == _tag(LISTS[kind]):
            yield kind, element
            element.clear()
            while element.getprevious() is not None:
                del parent[0]
