import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from common.errors import BadInput
from common.files import Column, csv_lines, read_table, sheets, values, xlsx_bytes
from tests.factories import market_time

COLUMNS = [
    Column("name", aliases=("razón social",), required=True),
    Column("day", values.day, ("día",)),
    Column("amount", values.amount, ("importe",)),
]
EXPECTED = [{"name": "Compañía Ficticia, S.A.", "day": date(2026, 11, 3), "amount": Decimal("1234.5")}]
CLEAN = 'name,day,amount\n"Compañía Ficticia, S.A.",2026-11-03,1234.50\n'


def read(content):
    table = read_table(io.BytesIO(content if isinstance(content, bytes) else content.encode()), COLUMNS)
    rows = [row.values for row in table]
    table.problems.raise_if_any()
    return rows


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",remarks\n"),
        "Listado, 2026\n\nIMPORTE;Día;Razón Social;\n;;\n 1.234,50 ;03/11/2026; Compañía  Ficticia, S.A. ;\n",
        "Name\tDay\tAmount\r\nCompañía Ficticia, S.A.\t3.11.26\t1 234,5 €\r\n",
        workbook([], [None, "A title"], [None, "name", "day", "amount"], [], [None, *EXPECTED[0].values()]),
    ],
    ids=lambda content: "",
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,amount\nA,20.000\n", "Row 2, column amount: “20.000” is ambiguous"),
        ("name,amount\n\nA,30,5\n", "Row 3: It has a value under no header"),
        ("name,day\nA,11/23/2026\n", "Row 2, column day: “11/23/2026” is not a date"),
        ("name,amount\nA,NaN\n", "is not a number"),
        ("name,amount\n,1\n", "Row 2, column name: It is empty"),
        ("name,amuont\nA,1\n", "Row 1, column amuont: There is no such column"),
        ("day,amount\n", "Row 1, column name: The header lacks"),
        ("name,Name\n", "twice"),
        ("a,b\n1,2\n", "no header"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither a workbook nor text"),
        (b"PK\x03\x04broken", "not a workbook"),
        (workbook([], [], ["name", "amount"], ["A", "x"]), "Row 4, column amount, sheet Sheet"),
        (workbook(["name", "amount"], ["A", "#DIV/0!"]), "column amount, sheet Sheet: “#DIV/0!” is not a number"),
    ],
    ids=lambda value: "",
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(BadInput, match=message):
        read(content)


def test_limits_are_checked_before_any_row_is_read(monkeypatch):
    with pytest.raises(BadInput, match="more than 2 million rows"):
        read("name\n" + "a\n" * 2_001_000)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(2000))
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(BadInput, match="unpacked"):
        read(packed.getvalue())
    monkeypatch.setattr(sheets, "MAX_BYTES", 10)
    with pytest.raises(BadInput, match="larger than"):
        read(CLEAN)


def test_a_price_is_never_in_the_thousands():
    assert [values.price(cell) for cell in ("30.125", "30,125", 30.125)] == [Decimal("30.125")] * 3
    assert values.price(0.1 + 0.2) == Decimal("0.3")


def test_times_are_the_markets_unless_they_say_otherwise():
    written = ["2026-11-03T09:40:00", "03/11/2026 9:40", "2026-11-03T08:40:00Z"]
    assert {values.market_time(cell) for cell in written} == {market_time("2026-11-03 09:40")}
    with pytest.raises(ValueError, match="change of the clocks"):
        values.market_time("2026-10-25 02:30")


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=quoted"])
def test_text_stays_text_and_comes_back_the_same(name):
    rows = [["name", "amount"], [name, Decimal("-5.00")]]
    text = "".join(csv_lines(rows))
    assert text.splitlines()[1] == f"'{name},-5.00"
    assert read(text) == [{"name": name, "day": None, "amount": -5}]
    cells = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Sheet": rows}))).active[2]
    assert [(cell.data_type, cell.value) for cell in cells] == [("s", name), ("n", -5)]
