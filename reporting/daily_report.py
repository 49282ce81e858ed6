"""A day's prices as a file."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from common.files.writers import CSV_TYPE, XLSX_TYPE, csv_lines, xlsx_bytes
from common.instance import is_test
from common.models import Operator
from common.money import shown_price
from common.pdf import render_pdf
from reporting.figures import PRICES, SEVEN_FIGURES, Figures
from reporting.published import DaySheet

# Programs read these, so they are not translated.
COLUMNS = [
    *("day", "venue", "product", "family", "tenor", "place", "first_delivery", "last_delivery"),
    *(*SEVEN_FIGURES, "status", "source", "version"),
]

Cell = str | int | Decimal | date | None


class Format(NamedTuple):
    content_type: str
    write: Callable[[DaySheet], bytes]


def cells_of(row: Figures) -> list[Cell]:
    """Under `COLUMNS`, but for the version, which is the whole report's."""
    contract = row.contract
    prices = [getattr(row, name) for name in PRICES]
    return [
        *(row.day, contract.venue, contract.code, contract.family, contract.tenor, contract.place),
        *(contract.first_delivery, contract.last_delivery),
        *(None if price is None else shown_price(price, contract.tick) for price in prices),
        *(row.spread_percent, row.volume_mwh, "closed" if row.closed else "auction", row.source),
    ]


def _table(sheet: DaySheet) -> list[list[Cell]]:
    return [[*COLUMNS], *([*cells_of(row), sheet.version] for row in sheet.rows)]


def _csv(sheet: DaySheet) -> bytes:
    return "".join(csv_lines(_table(sheet))).encode()


def _xlsx(sheet: DaySheet) -> bytes:
    return xlsx_bytes({sheet.day.isoformat(): _table(sheet)})


def _pdf(sheet: DaySheet) -> bytes:
    context = {"sheet": sheet, "operator": Operator.objects.first(), "is_test_instance": is_test()}
    return render_pdf("reporting/daily_report.html", context)


FORMATS = {
    "csv": Format(CSV_TYPE, _csv),
    "xlsx": Format(XLSX_TYPE, _xlsx),
    "pdf": Format("application/pdf", _pdf),
}
