"""The books as files. Each download leaves an audit entry."""

from datetime import date

from django.db.models import Model
from django.http import Http404, HttpResponseBase

from common import audit
from common.files.downloads import table_download
from common.files.writers import Rows
from common.models import User
from invoicing.books import journal, vat_book
from invoicing.books.statements import Statement

FORMATS = ("csv", "xlsx")
BOOKS = {"invoice_book": vat_book.rows, "journal": journal.rows}


def book(user: User, name: str, start: date, end: date, file_format: str) -> HttpResponseBase:
    if name not in BOOKS:
        raise Http404
    return _download(user, name, start, end, file_format, BOOKS[name](start, end))


def statement(user: User, account: Statement, file_format: str) -> HttpResponseBase:
    return _download(user, "statement", account.start, account.end, file_format, account.rows(), account.agent)


def _download(
    user: User, name: str, start: date, end: date, file_format: str, rows: Rows, subject: Model | None = None
) -> HttpResponseBase:
    if file_format not in FORMATS:
        raise Http404
    audit.record(user, f"{name}.exported", subject, since=start, until=end, format=file_format)
    response = table_download(f"{name}-{start:%Y%m%d}-{end:%Y%m%d}", file_format, rows)
    response["Cache-Control"] = "private, no-store"
    return response
