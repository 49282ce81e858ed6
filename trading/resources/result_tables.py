"""Finds the tables of a results file, and says what it leaves unread."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import IO

from django.utils.translation import gettext as _

from common.errors import BadInput
from common.files import Sheet, Table, open_sheets, read_table, values
from trading.resources.result_layouts import INDEXES, TRADING

# Columns that only such a table has: other sheets share "Trading day" and "Product".
_TELLTALES = [
    (TRADING, {"first_delivery", "last_delivery"}),
    (INDEXES, {column.name for column in INDEXES} - {"area"}),
]


def result_tables(file: IO[bytes], notes: list[str]) -> Iterator[Table]:
    sheets = open_sheets(file)
    if not sheets[0].name:
        yield _checked(read_table(file, TRADING, INDEXES, ignore_unknown=True), notes)
        return
    unread = []
    for sheet in sheets:
        if table := _table_in(sheet):
            yield _checked(table, notes)
        else:
            unread.append(sheet.name)
    if len(unread) == len(sheets):
        expected = ", ".join(column.name for column in TRADING)
        raise BadInput(_("No sheet has a header of trading results or indexes. The columns are: %s.") % expected)
    if unread:
        notes.append(_("Sheets not read, as they hold neither trading results nor indexes: %s.") % ", ".join(unread))


def _table_in(sheet: Sheet) -> Table | None:
    for columns, telltales in _TELLTALES:
        table = Table.find(sheet, columns)
        if table and len(table.found) > 1 and any(column.name in telltales for _place, column in table.found):
            return table
    return None


def _checked(table: Table, notes: list[str]) -> Table:
    """MIBGAS adds columns over the years, so an unknown one is refused only if it looks like a known one misspelt."""
    found = {column.name for _place, column in table.found}
    absent = {
        values.plain(title): title
        for column in table.columns
        if column.name not in found
        for title in (column.name, *column.aliases)
    }
    for title in table.unknown:
        if close := get_close_matches(values.plain(title), absent, n=1, cutoff=0.85):
            table.note(table.header_row, _("There is no such column. Is it “%s”?") % absent[close[0]], title[:60])
        else:
            notes.append(_("Column not read: %s.") % ", ".join(filter(None, [title[:60], table.sheet.name])))
    table.check_header(ignore_unknown=True)
    return table
