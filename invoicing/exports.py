"""Issued invoices as files."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from common import audit
from common.files.archives import zip_chunks
from common.files.writers import csv_lines
from common.models import User
from invoicing.models import Invoice, InvoiceFiles

CONTENT_TYPES = {"xsig": "application/xml", "pdf": "application/pdf"}
LIST_COLUMNS = ["number", "issue_date", "due_date", "agent_eic", "net", "vat", "total"]
INVOICES_PER_QUERY = 50


def download(invoice: Invoice, extension: str) -> HttpResponse:
    if extension not in CONTENT_TYPES:
        raise Http404
    content = InvoiceFiles.objects.values_list(extension, flat=True).get(invoice=invoice)
    headers = _attachment(f"{invoice.number}.{extension}")
    return HttpResponse(bytes(content), content_type=CONTENT_TYPES[extension], headers=headers)


def download_zip(invoices: QuerySet[Invoice], name: str, user: User) -> StreamingHttpResponse:
    ids = _ids_by_number(invoices)
    audit.record(user, "invoices.exported", file=name, invoices=len(ids))
    return StreamingHttpResponse(zip_chunks(_files_of(ids)), content_type="application/zip", headers=_attachment(name))


def named_files(invoices: QuerySet[Invoice]) -> Iterator[tuple[str, bytes]]:
    """Both documents of each invoice, then `invoices.csv`."""
    return _files_of(_ids_by_number(invoices))


def _ids_by_number(invoices: QuerySet[Invoice]) -> list[int]:
    return list(invoices.order_by("number").values_list("pk", flat=True))


def _files_of(ids: list[int]) -> Iterator[tuple[str, bytes]]:
    """In short queries, so that a slow download holds no cursor open."""
    listing: list[list[Any]] = [LIST_COLUMNS]
    for start in range(0, len(ids), INVOICES_PER_QUERY):
        batch = Invoice.objects.filter(pk__in=ids[start : start + INVOICES_PER_QUERY])
        for invoice in batch.select_related("files").order_by("number"):
            yield f"{invoice.number}.xsig", bytes(invoice.files.xsig)
            yield f"{invoice.number}.pdf", bytes(invoice.files.pdf)
            amounts = (invoice.net, invoice.vat, invoice.total)
            listing.append([invoice.number, invoice.issue_date, invoice.due_date, invoice.buyer.eic, *amounts])
    yield "invoices.csv", "".join(csv_lines(listing)).encode()


def _attachment(name: str) -> dict[str, str]:
    return {"Content-Disposition": content_disposition_header(True, name) or "", "Cache-Control": "private, no-store"}
