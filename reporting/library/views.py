from django.db.models import Prefetch
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from common import documents
from reporting.library.models import DocumentVersion, MarketDocument


def _with_versions() -> Prefetch:
    return Prefetch("versions", DocumentVersion.objects.select_related("file"))


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    everything = MarketDocument.objects.prefetch_related(_with_versions())
    kinds = [(name, [each for each in everything if each.kind == kind]) for kind, name in MarketDocument.Kind.choices]
    return render(request, "reporting/library/list.html", {"kinds": [(name, own) for name, own in kinds if own]})


@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(MarketDocument.objects.prefetch_related(_with_versions()), pk=pk)
    return render(request, "reporting/library/document.html", {"document": found})


@require_safe
def file(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = get_object_or_404(get_object_or_404(MarketDocument, pk=pk).versions, number=number)
    if version.file is None:
        raise Http404
    return documents.download(version.file)
