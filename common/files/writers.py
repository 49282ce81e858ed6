"""Tables as CSV and XLSX, in which numbers stay numbers and text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from common.clock import MARKET_ZONE

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SHEET_ROWS = 1_048_576

Rows = Iterable[Sequence[Any]]

# A spreadsheet would run such text. An apostrophe in front stops it, and the reader takes that off again.
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def escaped(words: str) -> str:
    return f"'{words}" if _FORMULA.match(words) else words


def unescaped(cell: str) -> str:
    return cell[1:] if _FORMULA.match(cell) else cell


def csv_lines(rows: Rows) -> Iterator[str]:
    """`rows` begins with the header. The form is the same in every language: commas, points and ISO dates."""
    line = io.StringIO()
    writer = csv.writer(line, lineterminator="\n")
    for row in rows:
        writer.writerow([_as_text(cell) for cell in row])
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Each sheet's rows begin with its header. Rows past Excel's limit go on in a further sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        styles = {
            "header": workbook.add_format({"bold": True, "text_wrap": True, "valign": "top"}),
            "date": workbook.add_format({"num_format": "yyyy-mm-dd"}),
            "time": workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        for name, rows in sheets.items():
            lines = iter(rows)
            header = next(lines, ())
            sheet = _add_sheet(workbook, name, header, styles)
            for count, row in enumerate(lines):
                part, number = divmod(count, SHEET_ROWS - 1)
                if part and not number:
                    sheet = _add_sheet(workbook, f"{name[:26]} {part + 1}", header, styles)
                for place, cell in enumerate(row):
                    _write_cell(sheet, number + 1, place, cell, styles)
    return file.getvalue()


def _as_text(cell: Any) -> Any:
    if cell is None or isinstance(cell, int):
        return cell
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, datetime):
        return cell.astimezone(MARKET_ZONE).isoformat()
    return escaped(str(cell))


def _add_sheet(workbook: Any, name: str, header: Sequence[Any], styles: Mapping[str, Any]) -> Any:
    sheet = workbook.add_worksheet(str(name)[:31])
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, max(len(header) - 1, 0), 19)
    for place, title in enumerate(header):
        sheet.write_string(0, place, str(title), styles["header"])
    return sheet


def _write_cell(sheet: Any, number: int, place: int, cell: Any, styles: Mapping[str, Any]) -> None:
    if isinstance(cell, bool):
        sheet.write_boolean(number, place, cell)
    elif isinstance(cell, int | Decimal):
        sheet.write_number(number, place, cell)
    elif isinstance(cell, datetime):
        sheet.write_datetime(number, place, cell.astimezone(MARKET_ZONE).replace(tzinfo=None), styles["time"])
    elif isinstance(cell, date):
        sheet.write_datetime(number, place, cell, styles["date"])
    elif cell is not None:
        sheet.write_string(number, place, str(cell))
