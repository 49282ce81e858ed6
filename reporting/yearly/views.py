"""These only hand out what the worker has stored."""

from django.db.models.functions import Length
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import etag, require_safe

from common.files.writers import CSV_TYPE, XLSX_TYPE
from reporting.yearly.layout import CSV_PRODUCTS
from reporting.yearly.models import YearlyFiles

CONTENT_TYPES = {"xlsx": XLSX_TYPE, "csv": CSV_TYPE}


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    years = YearlyFiles.objects.defer("xlsx", "csv").annotate(xlsx_size=Length("xlsx"), csv_size=Length("csv"))
    context = {"years": years.order_by("-year"), "csv_products": ", ".join(CSV_PRODUCTS)}
    return render(request, "reporting/yearly/page.html", context)


def _version(request: HttpRequest, year: int, extension: str) -> str:
    if extension not in CONTENT_TYPES:
        raise Http404
    files = get_object_or_404(YearlyFiles.objects.only("digest", "prepared_at"), year=year)
    return f"{files.digest[:24]}-{files.prepared_at.timestamp():.0f}"


@require_safe
@cache_control(public=True, max_age=60)
@etag(_version)
def file(request: HttpRequest, year: int, extension: str) -> HttpResponse:
    files = get_object_or_404(YearlyFiles.objects.only(extension), year=year)
    disposition = content_disposition_header(True, f"MIBGAS_Data_{year}.{extension}")
    content = bytes(getattr(files, extension))
    return HttpResponse(content, CONTENT_TYPES[extension], headers={"Content-Disposition": disposition})
