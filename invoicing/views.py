"""An agent's invoices in the portal."""

from typing import cast

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common.models import User
from invoicing import exports
from invoicing.books.filters import InvoiceFilter
from invoicing.books.history import history_of
from invoicing.models import Invoice
from invoicing.payments.balances import with_balance

INVOICES_PER_PAGE = 50


@portal_view(Right.INVOICES)
def invoices(request: HttpRequest, actor: Actor) -> HttpResponse:
    return _list_page(request, _selection(request, actor))


@portal_view(Right.INVOICES)
def download_zip(request: HttpRequest, actor: Actor) -> HttpResponseBase:
    selection = _selection(request, actor)
    if not selection.is_valid():
        return _list_page(request, selection)
    return exports.download_zip(selection.matches(), "invoices.zip", cast(User, request.user))


@portal_view(Right.INVOICES)
def invoice(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return render(request, "invoicing/invoice.html", history_of(_own_invoice(actor, pk)))


@portal_view(Right.INVOICES)
def download(request: HttpRequest, actor: Actor, pk: str, extension: str) -> HttpResponse:
    return exports.download(_own_invoice(actor, int(pk)), extension)


def _own_invoice(actor: Actor, pk: int) -> Invoice:
    return get_object_or_404(owned_by(actor, Invoice.objects.all()), pk=pk)


def _selection(request: HttpRequest, actor: Actor) -> InvoiceFilter:
    return InvoiceFilter(request.GET, with_balance(owned_by(actor, Invoice.objects.all())))


def _list_page(request: HttpRequest, selection: InvoiceFilter) -> HttpResponse:
    page = Paginator(selection.matches(), INVOICES_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "invoicing/invoices.html", {"page_obj": page, "form": selection.form})
