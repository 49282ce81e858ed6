"""Tables as HTTP responses."""

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

from common.files.writers import CSV_TYPE, XLSX_TYPE, Rows, csv_lines, xlsx_bytes


def table_download(name: str, file_format: str, rows: Rows) -> HttpResponseBase:
    """`file_format` is csv or xlsx."""
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.{file_format}")}
    if file_format == "xlsx":
        return HttpResponse(xlsx_bytes({name: rows}), content_type=XLSX_TYPE, headers=headers)
    return StreamingHttpResponse(csv_lines(rows), content_type=CSV_TYPE, headers=headers)
