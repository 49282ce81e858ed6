"""The portal's OTC pages, for agents and for brokers."""

import io
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.models import Portfolio
from agents.portal_access import portal_view
from common.errors import Refused
from common.models import PendingUpload
from trading.models import OtcRegistration
from trading.otc import access, decisions
from trading.otc.registration import register
from trading.resources.otc import MAX_ROWS, OwnOtcFile
from trading.views.otc_forms import AgentDealForm, BrokerDealForm, DealFileForm

PAGE_SIZE = 50
UPLOAD_KIND = "own otc"
MAX_UPLOAD_BYTES = 2**20


@portal_view(None)
def registration_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    _require(actor.may(Right.READ) or access.is_broker(actor))
    registrations = access.visible_to(actor).alias(pending=Q(status="pending")).order_by("-pending", "-pk")
    page = Paginator(registrations, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [(registration, _awaits(actor, registration)) for registration in page]
    context = {"page_obj": page, "rows": rows, "may_register": access.may_register(actor)}
    return render(request, "trading/otc_list.html", context)


@portal_view(None)
def registration_detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    _require(actor.may(Right.READ) or access.is_broker(actor))
    registration = get_object_or_404(access.visible_to(actor), pk=pk)
    if request.method == "POST":
        try:
            messages.success(request, _decide(actor, pk, request.POST))
        except Refused as refusal:
            messages.error(request, refusal.detail)
        return redirect("portal:otc_registration", pk)
    context = {
        "registration": registration,
        "volume_mwh": registration.quantity * registration.contract.volume_mwh,
        "own": access.made_by(actor, registration),
        "may_decide": registration.status == "pending" and access.may_register(actor),
        "may_confirm": _awaits(actor, registration),
        "portfolios": owned_by(actor, Portfolio.objects.order_by("pk")),
    }
    return render(request, "trading/otc_detail.html", context)


@portal_view(None)
def new_registration(request: HttpRequest, actor: Actor) -> HttpResponse:
    _require(access.may_register(actor))
    form_class = BrokerDealForm if access.is_broker(actor) else AgentDealForm
    form = form_class(access.registrant_of(actor), request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            registration, created = register(actor, form.deal())
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("It is registered.") if created else _("You had already registered this."))
            return redirect("portal:otc_registration", registration.pk)
    context = {"form": form, "is_broker": access.is_broker(actor)}
    return render(request, "trading/otc_new.html", context, status=400 if form.errors else 200)


@portal_view(None)
def upload_registrations(request: HttpRequest, actor: Actor) -> HttpResponse:
    _require(access.may_register(actor))
    form = DealFileForm(request.POST, request.FILES) if request.method == "POST" else DealFileForm()
    context = {"form": form, "columns": [column.name for column in OwnOtcFile.columns], "max_rows": MAX_ROWS}
    if form.is_valid():
        try:
            if file := form.cleaned_data["file"]:
                return render(request, "trading/otc_upload.html", _preview(actor, file))
            messages.success(request, _import(actor, form.cleaned_data["upload"]))
            return redirect("portal:otc")
        except Refused as refusal:
            context["problems"] = refusal.detail.splitlines()
    return render(request, "trading/otc_upload.html", context, status=400 if form.is_bound else 200)


def _require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied(_("Your roles for this agent do not allow this."))


def _awaits(actor: Actor, registration: OtcRegistration) -> bool:
    return actor.may(Right.TRADE) and any(party.pk == actor.agent_id for party in registration.awaited)


def _decide(actor: Actor, pk: int, data: Any) -> str:
    match data.get("decision"):
        case "confirm":
            trade = decisions.confirm(actor, pk, data.get("portfolio", "")).trade
            return _("The trade %s is made.") % trade if trade else _("Confirmed. It now awaits the other party.")
        case "reject":
            decisions.reject(actor, pk)
            return _("The registration is rejected.")
        case "withdraw":
            decisions.withdraw(actor, pk)
            return _("The registration is withdrawn.")
    raise Refused("invalid", _("Choose whether to confirm, reject or withdraw."))


def _preview(actor: Actor, file: Any) -> dict[str, Any]:
    if file.size > MAX_UPLOAD_BYTES:
        raise Refused("too_large", _("The file is larger than 1 MB."))
    content, kind = file.read(), OwnOtcFile(actor)
    result = kind.import_file(io.BytesIO(content), file.name, dry_run=True)
    assert kind.user is not None
    upload = PendingUpload.objects.create(user=kind.user, kind=UPLOAD_KIND, name=file.name, content=content)
    return {"result": result, "upload": upload}


def _import(actor: Actor, upload_id: int | None) -> str:
    upload = PendingUpload.objects.filter(user_id=actor.user_id or 0, kind=UPLOAD_KIND, pk=upload_id or 0).first()
    if upload is None:
        raise Refused("no_file", _("Choose a file."))
    result = OwnOtcFile(actor).import_file(io.BytesIO(upload.content), upload.name)
    upload.delete()
    return result.summary()
