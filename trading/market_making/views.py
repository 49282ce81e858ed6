"""A market maker's own agreements and reports."""

from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common.files.downloads import table_download
from common.one_reading import reads_state_once
from trading.market_making.models import MakerAgreement, MakerReport
from trading.market_making.reports import rows_of


def download(report: MakerReport) -> HttpResponseBase:
    return table_download(f"market-making-{report.agreement_id}-{report.month:%Y-%m}", "csv", rows_of(report))


@portal_view(Right.READ)
@reads_state_once
def agreements(request: HttpRequest, actor: Actor) -> HttpResponse:
    own = owned_by(actor, MakerAgreement.objects.order_by("-valid_from", "-pk"))
    reports = Prefetch("reports", MakerReport.objects.order_by("-month"))
    shown = [(agreement, agreement.reports.all()) for agreement in own.prefetch_related(reports)]
    return render(request, "trading/market_making/agreements.html", {"agreements": shown})


@portal_view(Right.READ)
def report(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    own = get_object_or_404(owned_by(actor, MakerReport.objects.all()), pk=pk)
    context = {"report": own, "agreement": own.agreement, "sessions": own.sessions.select_related("contract")}
    return render(request, "trading/market_making/report.html", context)


@portal_view(Right.READ)
def report_file(request: HttpRequest, actor: Actor, pk: int) -> HttpResponseBase:
    return download(get_object_or_404(owned_by(actor, MakerReport.objects.all()), pk=pk))
