"""The ways in which people save a file. Each turns a sample into bytes, without the product's own writers."""

import csv
import io
import re
from datetime import datetime

import openpyxl

MOMENT = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:T(.*))?")
NUMBER = re.compile(r"\d+(\.\d+)?")


def saved(table, encoding="utf-8", delimiter=",", lineterminator="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=lineterminator).writerows(table)
    return text.getvalue().encode(encoding)


def workbook(table):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in table:
        book.active.append(row)
    for row in book.active:
        for cell in row:
            if cell.data_type == "f":
                cell.data_type = "s"
    book.save(file)
    return file.getvalue()


def each_cell(change, table):
    return [table[0], *([change(cell) for cell in row] for row in table[1:])]


def typed(cell):
    """As a spreadsheet holds it, which turns the postcode 08001 into 8001."""
    if MOMENT.fullmatch(cell):
        return datetime.fromisoformat(cell)
    return float(cell) if NUMBER.fullmatch(cell) else cell or None


def decimal_comma(cell):
    return cell.replace(".", ",") if NUMBER.fullmatch(cell) else cell


def day_first(cell):
    return MOMENT.sub(r"\3/\2/\1 \4", cell).strip()


def in_spanish(sample):
    return [sample.spanish_header.split("|"), *sample.table[1:]]


def with_title(table):
    return [["Informe del día"], [], *table]


def lower_case_codes(sample):
    header, *rows = sample.table
    codes = [name in sample.codes.split() for name in header]
    return [header, *([cell.lower() if code else cell for cell, code in zip(row, codes, strict=True)] for row in rows)]


def as_from_a_spanish_office(sample):
    table = with_title(each_cell(lambda cell: day_first(decimal_comma(cell)), in_spanish(sample)))
    return saved(table, "cp1252", ";", "\r\n")


FORMS = {
    "clean": lambda sample: saved(sample.table),
    "UTF-8 with a mark": lambda sample: saved(sample.table, "utf-8-sig"),
    "UTF-16": lambda sample: saved(sample.table, "utf-16", "\t", "\r\n"),
    "cp1252": lambda sample: saved(in_spanish(sample), "cp1252"),
    "semicolons": lambda sample: saved(sample.table, delimiter=";"),
    "tabs": lambda sample: saved(sample.table, delimiter="\t"),
    "XLSX of text": lambda sample: workbook(sample.table),
    "XLSX of numbers and dates": lambda sample: workbook(each_cell(typed, sample.table)),
    "XLSX with a title": lambda sample: workbook(with_title(each_cell(typed, in_spanish(sample)))),
    "decimal commas": lambda sample: saved(each_cell(decimal_comma, sample.table)),
    "day-first dates": lambda sample: saved(each_cell(day_first, sample.table)),
    "header in capitals": lambda sample: saved([sample.header.upper().split("|"), *sample.table[1:]]),
    "columns in another order": lambda sample: saved([row[::-1] for row in sample.table]),
    "header in Spanish": lambda sample: saved(in_spanish(sample)),
    "a title": lambda sample: saved(with_title(sample.table)),
    "empty rows": lambda sample: saved([each for row in sample.table for each in (row, [], [""] * len(row))]),
    "stray spaces": lambda sample: saved([[f" {cell}\N{NO-BREAK SPACE} " for cell in row] for row in sample.table]),
    "codes in lower case": lambda sample: saved(lower_case_codes(sample)),
    "VAT number without its prefix": lambda sample: saved(sample.table).replace(b"ESB0", b"B0"),
    "postcode without its zero": lambda sample: saved(sample.table).replace(b"08001", b"8001"),
    "all at once": as_from_a_spanish_office,
}
