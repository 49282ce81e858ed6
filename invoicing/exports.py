"""Issued invoices as files."""

import csv
import io
import tempfile
import zipfile
from collections.abc import Iterator

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.utils.http import content_disposition_header

from invoicing.models import Invoice, InvoiceFiles

CONTENT_TYPES = {"xsig": "application/xml", "pdf": "application/pdf"}
LIST_COLUMNS = ["number", "issue_date", "due_date", "agent_eic", "net", "vat", "total"]


def download(invoice: Invoice, extension: str) -> HttpResponse:
    if extension not in CONTENT_TYPES:
        raise Http404
    content = InvoiceFiles.objects.values_list(extension, flat=True).get(invoice=invoice)
    headers = {
        "Content-Disposition": content_disposition_header(True, f"{invoice.number}.{extension}"),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(bytes(content), content_type=CONTENT_TYPES[extension], headers=headers)


def download_zip(invoices: QuerySet[Invoice], name: str) -> FileResponse:
    content = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    with zipfile.ZipFile(content, "w") as archive:
        for file_name, file_content in named_files(invoices):
            archive.writestr(file_name, file_content)
    content.seek(0)
    return FileResponse(content, as_attachment=True, filename=name)


def named_files(invoices: QuerySet[Invoice]) -> Iterator[tuple[str, bytes]]:
    """Both documents of each invoice, then `invoices.csv`."""
    listing = io.StringIO()
    writer = csv.writer(listing, lineterminator="\n")
    writer.writerow(LIST_COLUMNS)
    for invoice in invoices.select_related("files").order_by("number").iterator(chunk_size=50):
        yield f"{invoice.number}.xsig", bytes(invoice.files.xsig)
        yield f"{invoice.number}.pdf", bytes(invoice.files.pdf)
        amounts = (invoice.net, invoice.vat, invoice.total)
        writer.writerow([invoice.number, invoice.issue_date, invoice.due_date, invoice.buyer.eic, *amounts])
    yield "invoices.csv", listing.getvalue().encode()
