"""A daily statement as a file."""

from django.http import HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header

from clearing.statements.daily import Statement
from common.files.downloads import table_download
from common.instance import is_test
from common.models import Operator
from common.pdf import render_pdf

FORMATS = ("csv", "pdf")
COLUMNS = [
    "kind",
    "product",
    "portfolio",
    "trade",
    "parent",
    "gas_day",
    "quantity",
    "price",
    "amount",
    "exact_amount",
    "imbalance",
]


def download(statement: Statement, file_format: str) -> HttpResponseBase:
    day, segment = statement.cleared.day, statement.cleared.segment
    name = f"statement-{statement.agent.eic}-{segment}-{day}"
    if file_format == "csv":
        rows = [
            [day, segment, *(getattr(line, column) for column in COLUMNS), "yes" if line.correction else "no"]
            for line in statement.lines
        ]
        return table_download(name, "csv", [["day", "segment", *COLUMNS, "correction"], *rows])
    context = {"statement": statement, "operator": Operator.objects.first(), "is_test": is_test()}
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.pdf")}
    pdf = render_pdf("clearing/statements/statement_pdf.html", context)
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
