"""The dashboard's figures as Chart.js takes them. Floats only place the bars: the tables hold the exact amounts."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from invoicing.books.dashboard import Figures

BLUE, GREEN, RED = "#3b82f6", "#10b981", "#ef4444"


def of(board: Figures) -> dict[str, dict[str, str]]:
    return {
        "months": _bars(
            [date_format(each.month, "M Y") for each in board.months],
            _series(_("Billed (€)"), BLUE, (each.billed for each in board.months)),
            _series(_("Collected (€)"), GREEN, (each.collected for each in board.months)),
        ),
        "ages": _bars(board.overdue_by_age, _series(_("Overdue (€)"), RED, board.overdue_by_age.values())),
        "products": _bars(board.revenue, _series(_("Revenue (€)"), BLUE, board.revenue.values()), along="y"),
    }


def _series(label: str, colour: str, amounts: Iterable[Decimal]) -> dict[str, Any]:
    return {"label": label, "backgroundColor": colour, "maxBarThickness": 36, "data": [float(a) for a in amounts]}


def _bars(labels: Iterable[str], *series: dict[str, Any], along: str = "x") -> dict[str, str]:
    options = {
        "animation": False,
        "maintainAspectRatio": False,
        "indexAxis": along,
        "locale": get_language(),
        "plugins": {"legend": {"display": len(series) > 1}},
        "scales": {axis: {"grid": {"display": axis != along}, "ticks": {"color": "#868e9c"}} for axis in "xy"},
    }
    return {"data": json.dumps({"labels": list(labels), "datasets": series}), "options": json.dumps(options)}
