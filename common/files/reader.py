"""Finds a table's header among the sheets, and reads its rows into typed values."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import IO, Any, NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common.errors import BadInput
from common.files import values
from common.files.sheets import HEAD_ROWS, Sheet, open_sheets
from common.files.writers import unescaped

MAX_PROBLEMS = 1_000


@dataclass(frozen=True)
class Column:
    """A required column must be there and filled. Any other gives None where it is empty or left out."""

    name: str
    parse: values.Parser = values.text
    aliases: tuple[str, ...] = ()
    required: bool = False


class Row(NamedTuple):
    number: int
    values: dict[str, Any]


class Problems:
    """Every fault of a file, so that all can be mended in one go."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.count = 0

    def add(self, row: int, cause: StrOrPromise, column: str = "", sheet: str = "") -> None:
        self.count += 1
        if self.count <= MAX_PROBLEMS:
            place = [_("Row %d") % row, column and _("column %s") % column, sheet and _("sheet %s") % sheet]
            self.lines.append(f"{', '.join(filter(None, place))}: {cause}")

    def raise_if_any(self) -> None:
        unlisted = self.count - len(self.lines)
        BadInput.raise_if_any(self.lines + ([_("… and %d more.") % unlisted] if unlisted else []))


class Table:
    """A sheet from its header on. Iterating gives the good rows, and notes the others in `problems`."""

    def __init__(self, sheet: Sheet, header_row: int, header: Sequence[Any], columns: Sequence[Column]) -> None:
        self.sheet = sheet
        self.header_row = header_row
        self.columns = columns
        self.problems = Problems()
        self.header = header
        self.width = len(header)
        known = {values.plain(name): column for column in columns for name in (column.name, *column.aliases)}
        titles = [values.text(cell).strip() for cell in header]
        self.found = [
            (place, known[key]) for place, title in enumerate(titles) if (key := values.plain(title)) in known
        ]
        self.unknown = [title for title in titles if title and values.plain(title) not in known]
        self.untitled = [place for place, title in enumerate(titles) if not title]

    @classmethod
    def find(cls, sheet: Sheet, columns: Sequence[Column]) -> "Table | None":
        """The table under the row that looks most like the header; None if no row names any column."""
        head = (cls(sheet, number, cells, columns) for number, cells in islice(sheet.rows(), HEAD_ROWS))
        return max((table for table in head if table.found), key=lambda table: len(table.found), default=None)

    @property
    def missing(self) -> list[str]:
        found = [column for _place, column in self.found]
        return [column.name for column in self.columns if column.required and column not in found]

    def check_header(self, ignore_unknown: bool = False) -> None:
        """While a known column is absent, an unknown one is refused: it may be that column, misspelt."""
        names = Counter(column.name for _place, column in self.found)
        expected = ", ".join(column.name for column in self.columns)
        for name in self.missing:
            self.note(self.header_row, _("The header lacks this column."), name)
        for name in sorted(name for name, count in names.items() if count > 1):
            self.note(self.header_row, _("The header has this column twice."), name)
        for title in [] if ignore_unknown or len(names) == len(self.columns) else self.unknown:
            self.note(self.header_row, _("There is no such column. The columns are: %s.") % expected, title[:60])
        self.problems.raise_if_any()

    def note(self, row: int, cause: StrOrPromise, column: str = "") -> None:
        self.problems.add(row, cause, column, self.sheet.name)

    def __iter__(self) -> Iterator[Row]:
        empty = dict.fromkeys(column.name for column in self.columns)
        for number, cells in self.sheet.rows():
            if number <= self.header_row or not any(map(_filled, cells)):
                continue
            if (len(cells) > self.width or self.untitled) and self._has_stray_cell(cells):
                self.note(number, _("It has a value under no header. Is a decimal comma or a separator unquoted?"))
                continue
            problems_before = self.problems.count
            row = Row(number, empty.copy())
            self._parse(cells, row)
            if self.problems.count == problems_before:
                yield row

    def _parse(self, cells: Sequence[Any], row: Row) -> None:
        length = len(cells)
        for place, column in self.found:
            cell = cells[place] if place < length else ""
            if cell.__class__ is str:
                cell = cell.strip()
                if not cell:
                    if column.required:
                        self.note(row.number, _("It is empty."), column.name)
                    continue
                if cell[0] == "'":
                    cell = unescaped(cell)
            try:
                row.values[column.name] = column.parse(cell)
            except ValueError as cause:
                self.note(row.number, str(cause), column.name)

    def _has_stray_cell(self, cells: Sequence[Any]) -> bool:
        untitled = [cells[place] for place in self.untitled if place < len(cells)]
        return any(map(_filled, [*untitled, *cells[self.width :]]))


def read_table(file: IO[bytes], *layouts: Sequence[Column], ignore_unknown: bool = False) -> Table:
    """The file's one table, in whichever layout its header fits best; `Table.columns` says which."""
    sheets = open_sheets(file)
    tables = [table for sheet in sheets for columns in layouts if (table := Table.find(sheet, columns))]
    if not tables:
        expected = ", ".join(column.name for column in layouts[0])
        raise BadInput(_("Row 1: no header was found. The columns are: %s.") % expected)
    best = max(tables, key=lambda table: len(table.found))
    complete = {table.sheet.name for table in tables if not table.missing and len(table.found) == len(best.found)}
    if len(complete) > 1:
        raise BadInput(_("Several sheets hold such a table (%s). Keep one in the file.") % ", ".join(sorted(complete)))
    best.check_header(ignore_unknown)
    return best


def _filled(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())
