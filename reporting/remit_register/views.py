import tempfile

from django.core.files.storage import default_storage
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from reporting.remit_register import records
from reporting.remit_register.models import RemitShare

PAGE = 50


def _sent(actor: Actor) -> QuerySet[RemitShare]:
    shares = RemitShare.objects.exclude(file__message__delivered_at=None)
    return owned_by(actor, shares.select_related("file__day", "file__message"))


@portal_view(Right.READ)
@require_safe
def reports(request: HttpRequest, actor: Actor) -> HttpResponse:
    shares = _sent(actor).defer("numbers").order_by("-file__day__day", "-file_id")
    page = Paginator(shares, PAGE).get_page(request.GET.get("page"))
    return render(request, "reporting/remit_register/reports.html", {"page_obj": page})


@portal_view(Right.READ)
@require_safe
def download(request: HttpRequest, actor: Actor, pk: int) -> FileResponse:
    share = get_object_or_404(_sent(actor), pk=pk)
    own = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with default_storage.open(share.file.stored_as) as source:
        records.copy(source, own, share.numbers)
    own.seek(0)
    return FileResponse(own, as_attachment=True, filename=f"{actor.eic}_{share.file.name}")
