"""The one reader and the writers of tables. docs/files.md says which forms of a file are understood."""

from common.files import values
from common.files.reader import Column, Problems, Row, Table, read_table
from common.files.sheets import Sheet, open_sheets
from common.files.writers import csv_lines, xlsx_bytes

__all__ = [
    "Column",
    "Problems",
    "Row",
    "Sheet",
    "Table",
    "csv_lines",
    "open_sheets",
    "read_table",
    "values",
    "xlsx_bytes",
]
