"""The export of what a list shows: at once, or by a worker if it is large."""

import tempfile
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect, QueryDict
from django.utils.translation import gettext as _

from common import audit, long_work
from common.files.downloads import table_download
from common.files.writers import csv_lines, xlsx_bytes
from common.templatetags.figures import figure

PARAMETER = "_export"
FORMATS = ("csv", "xlsx")
ROWS_AT_ONCE = 2_000


def respond(model_admin: Any, request: Any, file_format: str) -> HttpResponseBase:
    if not (model_admin.exportable and model_admin.has_view_permission(request)):
        raise PermissionDenied
    if file_format not in FORMATS:
        raise BadRequest("The format is csv or xlsx.")
    try:
        shown = model_admin.get_changelist_instance(request)
    except IncorrectLookupParameters as error:
        raise BadRequest from error
    name, opts = model_admin.export_name, model_admin.opts
    # Which filters, and not their values: a search may be a person's name.
    audit.record(request.user, f"export.{name}", format=file_format, filtered_by=sorted(shown.filter_params))
    if shown.result_count <= ROWS_AT_ONCE:
        # Read now: a streamed response is written after the request's language has gone.
        return table_download(name, file_format, list(model_admin.export_rows(request, shown.queryset)))
    title = _("Export of %(records)s") % {"records": opts.verbose_name_plural}
    asked = {"model": opts.label, "query": request.GET.urlencode(), "file_format": file_format}
    task = long_work.request(request.user, export_list, title, model_admin.view_permission(request), **asked)
    return HttpResponseRedirect(long_work.page_of(task))


@long_work.kind
def export_list(work: long_work.Work, model: str, query: str, file_format: str) -> str:
    model_admin: Any = admin.site.get_model_admin(apps.get_model(model))
    request: Any = HttpRequest()
    request.method, request.user, request.GET = "GET", work.user, QueryDict(query)
    records = model_admin.get_changelist_instance(request).queryset
    name, total = model_admin.export_name, records.count()
    rows = work.through(model_admin.export_rows(request, records), total)
    with tempfile.TemporaryFile() as file:
        if file_format == "xlsx":
            file.write(xlsx_bytes({name: rows}))
        else:
            file.writelines(line.encode() for line in csv_lines(rows))
        work.attach(f"{name}.{file_format}", file)
    return _("Rows exported: %(number)s.") % {"number": figure(total)}
