"""Importing a year of results, against openpyxl merely reading the same workbook."""

import io
import random
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.measuring import Measurement, compare, peak_memory_mb, rate
from common.files import open_sheets, xlsx_bytes
from products.catalogue import catalogue
from products.models import Contract
from trading.models import IndexPrice, PublishedResult
from trading.resources import ResultResource
from trading.resources.result_layouts import TRADING

PUBLISHED = Path(__file__).resolve().parents[3] / "shared/data/mibgas/MIBGAS_Data_2025.xlsx"


def measure() -> Measurement:
    published = PUBLISHED.exists()
    workbook = PUBLISHED.read_bytes() if published else xlsx_bytes({"Trading Data": _generated_rows()})
    rows = sum(1 for sheet in open_sheets(io.BytesIO(workbook)) for _row in sheet.rows())
    openpyxl = import_module("openpyxl")

    def import_it() -> int:
        ResultResource().import_file(io.BytesIO(workbook), PUBLISHED.name)
        return rows

    def ours() -> float:
        for model in PublishedResult, IndexPrice, Contract:
            model.objects.all().delete()
        return rate(import_it)

    def read_it() -> int:
        for sheet in openpyxl.load_workbook(io.BytesIO(workbook), read_only=True):
            for _row in sheet.iter_rows(values_only=True):
                pass
        return rows

    measurement = compare(ours, lambda: rate(read_it), unit="rows/s", target=1.0)
    measurement.notes = {
        "input": PUBLISHED.name if published else "a generated workbook, as the published one is absent",
        "results_stored": PublishedResult.objects.count(),
        "peak_memory_mb": peak_memory_mb(),
    }
    return measurement


def _generated_rows() -> Iterator[list[Any]]:
    yield [column.name for column in TRADING]
    products, chance = catalogue("mibgas"), random.Random(2025)
    for day in products.calendar.open_days(date(2025, 1, 1), date(2025, 12, 31)):
        for listing in products.listed_on(day):
            price = Decimal(chance.randrange(2500, 4500)) / 100
            delivery = [listing.place, "ES", listing.first_delivery, listing.last_delivery]
            yield [day, listing.code, *delivery, *[price] * 5, "M", price, price, 1, 0, 0, chance.randrange(10_000)]
