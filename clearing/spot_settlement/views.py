from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from clearing.spot_settlement import export
from clearing.spot_settlement.models import CashStatement
from common.files.downloads import table_download


def _own(actor: Actor) -> QuerySet[CashStatement]:
    return owned_by(actor, CashStatement.objects.select_related("period", "agent").order_by("-pk"))


@portal_view(Right.INVOICES)
def statement_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "clearing/spot_settlement/list.html", {"statements": _own(actor)})


@portal_view(Right.INVOICES)
def statement_page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponseBase:
    statement = get_object_or_404(_own(actor), pk=pk)
    if (file_format := request.GET.get("format", "")) in ("csv", "xlsx"):
        return table_download(str(statement), file_format, export.rows_of(_own(actor).filter(pk=pk)))
    context = {"statement": statement, "lines": export.lines_of(statement)}
    return render(request, "clearing/spot_settlement/statement.html", context)
