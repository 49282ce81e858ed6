from datetime import date
from decimal import Decimal

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from clearing.position_reports.models import Category
from common.files.downloads import table_download
from products.venues import all_segments
from reporting.holdings import weekly
from reporting.holdings.aggregation import UNDECLARED
from reporting.holdings.models import WeeklyHoldings

LABELS = {**dict(Category.choices), UNDECLARED: _("Category not declared")}


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    days = list(WeeklyHoldings.objects.order_by("-day").values_list("day", flat=True).distinct())
    day = _day(request.GET["day"]) if request.GET.get("day") else next(iter(days), None)
    if day and day not in days:
        raise Http404
    reports = [
        {
            "segment": report.segment,
            "name": all_segments()[report.segment],
            "published_at": report.published_at,
            "rows": [
                (row, [LABELS[each] for each in row.categories], Decimal(row.long_percent), Decimal(row.short_percent))
                for row in weekly.rows_of(report.public_rows)
            ],
        }
        for report in (WeeklyHoldings.objects.filter(day=day).order_by("segment") if day else ())
    ]
    return render(request, "reporting/holdings/page.html", {"days": days, "day": day, "reports": reports})


@require_safe
def file(request: HttpRequest, segment: str, day: str) -> HttpResponseBase:
    report = get_object_or_404(WeeklyHoldings, segment=segment, day=_day(day))
    rows = weekly.table(report.day, weekly.rows_of(report.public_rows))
    return table_download(f"positions-{segment}-{report.day}", "csv", rows)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Http404 from None
