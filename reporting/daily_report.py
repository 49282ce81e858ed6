"""A day's prices as a file."""

import csv
import io
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import xlsxwriter

from common.instance import is_test
from common.models import Operator
from common.money import shown_price
from common.pdf import render_pdf
from reporting.figures import PRICES, SEVEN_FIGURES, Figures
from reporting.published import DaySheet

# Programs read these, so they are not translated.
COLUMNS = [
    *("day", "venue", "product", "family", "tenor", "place", "first_delivery", "last_delivery"),
    *(*SEVEN_FIGURES, "status", "source"),
]

Cell = str | int | Decimal | date | None


class Format(NamedTuple):
    content_type: str
    write: Callable[[DaySheet], bytes]


def _cells(row: Figures) -> list[Cell]:
    contract = row.contract
    prices = [getattr(row, name) for name in PRICES]
    return [
        *(row.day, contract.venue, contract.code, contract.family, contract.tenor, contract.place),
        *(contract.first_delivery, contract.last_delivery),
        *(None if price is None else shown_price(price, contract.tick) for price in prices),
        *(row.spread_percent, row.volume_mwh, "closed" if row.closed else "auction", row.source),
    ]


def _csv(sheet: DaySheet) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([COLUMNS, *map(_cells, sheet.rows)])
    return text.getvalue().encode()


def _xlsx(sheet: DaySheet) -> bytes:
    content = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as workbook:
        page = workbook.add_worksheet(sheet.day.isoformat())
        page.write_row(0, 0, COLUMNS, workbook.add_format({"bold": True}))
        for number, row in enumerate(sheet.rows, start=1):
            page.write_row(number, 0, _cells(row))
        page.set_column(0, len(COLUMNS) - 1, 16)
        page.freeze_panes(1, 0)
    return content.getvalue()


def _pdf(sheet: DaySheet) -> bytes:
    context = {"sheet": sheet, "operator": Operator.objects.first(), "is_test_instance": is_test()}
    return render_pdf("reporting/daily_report.html", context)


FORMATS = {
    "csv": Format("text/csv; charset=utf-8", _csv),
    "xlsx": Format("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _xlsx),
    "pdf": Format("application/pdf", _pdf),
}
