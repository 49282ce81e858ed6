"""Writes the XLSX. Programs read it, so it is in English whatever the reader's language."""

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from operator import attrgetter
from typing import Any

import xlsxwriter

from reporting.yearly import layout
from reporting.yearly.contents import Contents, Result
from reporting.yearly.layout import DATE, TEXT, VOLUME, Column

OWN = "This market"
DEFINITIONS = [
    ("Product", "Named from the trading day: D+1 delivers the next day, M+2 the month after next, S and W a season."),
    ("Reference Price", "The average price of the session's trades, weighted by volume."),
    ("Auction Price", "The price at which the opening auction matched."),
    ("Last Price", "The closing price."),
    ("Bid, Ask, Source", "The quotes and the method behind an imported last price. Empty for this market's sessions."),
    ("Maximum Price, Minimum Price", "The dearest and the cheapest trade."),
    ("Price difference between purchases and sales", "The spread between the best bid and offer, in per cent."),
    ("Auction Volume Traded", "As imported. Empty for this market's sessions."),
    ("OTC Volume Registered", "Agreed outside the book, and registered that day."),
    ("Volume Traded", "Matched in the auction and the continuous market."),
]
SOURCE_COLUMNS = [
    Column("sheet", "Sheet", TEXT),
    Column("publisher", "Publisher", TEXT),
    Column("first", "From", DATE),
    Column("last", "Until", DATE),
    Column("count", "Results", VOLUME),
]


def workbook_bytes(contents: Contents, prepared_at: datetime) -> bytes:
    by_sheet: dict[str, list[Result]] = {name: [] for name in layout.TRADING_SHEETS}
    for row in contents.results:
        by_sheet[layout.sheet_of(row.product, row.place)].append(row)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        _add_sheet(book, "Disclaimer", _texts([f"Results of {contents.year}"]), _notes(contents, prepared_at), 120)
        _add_sheet(book, "Definitions", _texts(["Column", "Meaning"]), DEFINITIONS, 90)
        for name, columns in layout.TRADING_SHEETS.items():
            _add_sheet(book, name, columns, map(attrgetter(*(column.field for column in columns)), by_sheet[name]))
        _add_sheet(book, layout.INDEX_SHEET, [layout.DELIVERY_DAY, *layout.INDEXES], _index_rows(contents))
        for name, titles in layout.EMPTY_SHEETS.items():
            _add_sheet(book, name, _texts(titles), [])
        _add_sheet(book, "Sources", SOURCE_COLUMNS, _sources({**by_sheet, layout.INDEX_SHEET: contents.indexes}), 24)
    return file.getvalue()


def _notes(contents: Contents, prepared_at: datetime) -> list[list[str]]:
    notes = [
        f"Prepared by {contents.operator or 'the market operator'} on {prepared_at:%d/%m/%Y at %H:%M}, Madrid time.",
        "The sheets and columns follow MIBGAS's yearly file. This is not that file.",
    ]
    if contents.publishers:
        notes.append(f"It includes figures from: {', '.join(contents.publishers)}. The sheet Sources says where.")
    if contents.is_test:
        notes.append("It comes from a test instance, whose own sessions are simulated.")
    notes.append("The sheets of auctions on request, regulated gas and imbalance rates have no rows.")
    return [[note] for note in notes]


def _index_rows(contents: Contents) -> list[list[Any]]:
    days: dict[date, dict[str, Any]] = defaultdict(dict)
    for index in contents.indexes:
        days[index.day][index.name] = index.price
    return [[day, *(prices.get(column.field) for column in layout.INDEXES)] for day, prices in days.items()]


def _sources(sheets: dict[str, Sequence[Any]]) -> list[list[Any]]:
    days = defaultdict(list)
    for name, rows in sheets.items():
        for row in rows:
            days[name, row.source or OWN].append(row.day)
    return [[*key, min(each), max(each), len(each)] for key, each in days.items()]


def _texts(titles: list[str]) -> list[Column]:
    return [Column("", title, TEXT) for title in titles]


def _add_sheet(book: Any, name: str, columns: list[Column], rows: Iterable[Sequence[Any]], width: int = 18) -> None:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, len(columns) - 1, width)
    header = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
    for place, column in enumerate(columns):
        sheet.write_string(0, place, column.title, header)
    # Never `write`, which would take text that begins with "=" for a formula.
    writers = {TEXT: sheet.write_string, DATE: sheet.write_datetime}
    pens = [
        (writers.get(column.number_format, sheet.write_number), book.add_format({"num_format": column.number_format}))
        for column in columns
    ]
    for number, row in enumerate(rows, 1):
        for place, (cell, (write, style)) in enumerate(zip(row, pens, strict=True)):
            if cell is not None and cell != "":
                write(number, place, cell, style)
