"""Importing a year of MIBGAS's results, against openpyxl merely reading the same workbook."""

import io
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from random import Random
from typing import Any

import openpyxl

from benchmarks.measuring import Measurement, compare, peak_memory_mb, rate
from benchmarks.runner import ROOT
from common.files import values, xlsx_bytes
from products.catalogue import catalogue
from trading.models import IndexPrice, PublishedResult
from trading.resources.result_layouts import TRADING
from trading.resources.results import ResultResource

PUBLISHED = ROOT.parent / "shared/data/mibgas/MIBGAS_Data_2025.xlsx"


def measure() -> Measurement:
    content = PUBLISHED.read_bytes() if PUBLISHED.exists() else xlsx_bytes({"Trading Data": _made_up_year()})
    # Both sides are credited with the rows that we import, so the ratio is that of their times.
    rows = sum(ResultResource().import_file(io.BytesIO(content), "results.xlsx", dry_run=True).totals.values())

    def import_workbook() -> int:
        ResultResource().import_file(io.BytesIO(content), "results.xlsx")
        return rows

    def ours() -> float:
        PublishedResult.objects.all().delete()
        IndexPrice.objects.all().delete()
        for parser in (values.price, values.day):
            parser.cache_clear()
        return rate(import_workbook)

    def read_workbook() -> int:
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True):
            for _row in sheet.iter_rows(values_only=True):
                pass
        return rows

    result = compare(ours, lambda: rate(read_workbook), unit="rows/s", target=1.0)
    workbook = PUBLISHED.name if PUBLISHED.exists() else "made up, as the published one is absent"
    result.notes = {"rows": rows, "peak_mb": peak_memory_mb(), "workbook": workbook}
    return result


def _made_up_year() -> Iterator[list[Any]]:
    random, listings = Random(1), catalogue("mibgas")
    yield [column.name for column in TRADING[:9]]
    for day in listings.calendar.open_days(date(2025, 1, 1), date(2025, 12, 31)):
        for listing in listings.listed_on(day):
            prices = [Decimal(random.randrange(2000, 4000)) / 100 for _price in range(3)]
            yield [day, listing.code, listing.place, "ES", listing.first_delivery, listing.last_delivery, *prices]
