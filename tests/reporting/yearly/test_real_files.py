"""MIBGAS's own 2025 files are the oracle."""

import io
from collections import defaultdict
from datetime import date, timedelta

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from products.catalogue import catalogue
from products.history import apply_published_changes
from reporting.yearly.layout import sheet_of
from reporting.yearly.names import relative_name
from reporting.yearly.prepare import prepare_due
from trading.resources import ResultResource

pytestmark = pytest.mark.django_db


def real(shared, extension):
    return (shared / f"data/mibgas/MIBGAS_Data_2025.{extension}").read_bytes()


def cells(workbook):
    """By sheet, without the empty rows and columns that follow the table."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    sheets = {}
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python()
        width = sum(title != "" for title in rows[0])
        sheets[name] = [row[:width] for row in rows if any(cell != "" for cell in row)]
    return sheets


def first_row_formats(workbook, names):
    book = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True)
    return {
        (name, cell.column): (cell.data_type, cell.number_format)
        for name in names
        for cell in next(book[name].iter_rows(min_row=2, max_row=2))
        if cell.value is not None
    }


def test_the_2025_files_come_out_as_they_went_in(shared, client, set_clock):
    set_clock("2026-01-05 12:00")
    for extension in ("csv", "xlsx"):
        ResultResource().import_file(io.BytesIO(real(shared, extension)), "file")
        prepare_due()
        issued, table = client.get("/yearly/MIBGAS_Data_2025.csv").content.split(b"\r\n", 1)
        assert table == real(shared, "csv").split(b"\r\n", 1)[1]
        assert issued.decode() == "Fecha Emisión :05/01/2026 - 12:00;Includes data of MIBGAS"

    workbook = client.get("/yearly/MIBGAS_Data_2025.xlsx").content
    theirs, ours = cells(real(shared, "xlsx")), cells(workbook)
    assert list(ours) == [*theirs, "Sources"]
    filled = [name for name in theirs if name.startswith("Trading Data") or name == "MIBGAS Indexes"]
    assert [len(ours[name]) - 1 for name in filled] == [7618, 4038, 4038, 2325, 730, 365]
    for name in filled:
        for number, (their_row, our_row) in enumerate(zip(theirs[name], ours[name], strict=True), 1):
            assert [(type(cell), cell) for cell in our_row] == [(type(cell), cell) for cell in their_row], (
                name,
                number,
            )
    for name in list(theirs)[-4:]:
        assert ours[name] == theirs[name][:1]
    assert first_row_formats(workbook, filled) == first_row_formats(real(shared, "xlsx"), filled)
    assert ours["Sources"][1] == ["Trading Data PVB&VTP", "MIBGAS", date(2025, 1, 1), date(2025, 12, 31), 7618]


def test_our_contracts_get_the_names_that_the_workbook_gives_them(shared):
    apply_published_changes()
    theirs = defaultdict(set)
    for sheet, rows in cells(real(shared, "xlsx")).items():
        for day, product, place, _area, first, last, *_figures in rows[1:] if sheet.startswith("Trading Data") else ():
            theirs[sheet, day, place, first, last].add(product)
    sheets = {"PVB": "PVB&VTP", "TTF": "PVB-TTF", "LPI": "PVB-LPI"}
    listings, named = catalogue("mibgas"), set()
    for day in (date(2025, 1, 1) + timedelta(days) for days in range(365)):
        for each in listings.listed_on(day):
            name, sheet = relative_name(each, day), f"Trading Data {sheets.get(each.family, each.place)}"
            assert sheet_of(name, each.place) == sheet
            assert name in theirs[sheet, day, each.place, each.first_delivery, each.last_delivery], (day, each.code)
            named.add((day, name, each.first_delivery))
    assert len(named) > 15_000
    ours = {name for _day, name, _first in named}
    unnamed = {name for names in theirs.values() for name in names} - ours
    assert {name for name in unnamed if "PT" not in name} == {"GWDES", "GWEES", "MD_PVB", "MD_TVB"}
