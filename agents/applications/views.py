"""The applicant's pages: on the public site, and for a further segment in the portal."""

from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from agents.access import Actor, Right, owned_by
from agents.admission import held_segments
from agents.applications import checklist, fee, links, opening, visitors
from agents.applications.contract import contract_download
from agents.applications.forms import (
    ContactForm,
    LinkForm,
    RemarkForm,
    UploadForm,
    detail_fields,
    form_of,
    segments_field,
)
from agents.applications.models import Application
from agents.details import AgentDetails
from agents.models import Agent
from agents.portal_access import portal_view
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from products.switching.running import running_segments

SESSION_KEY = "application_token"
COMPANY_FIELDS = ["name", "eic", "vat_id", "address", "postcode", "town", "province", "country", "email"]


def apply(request: HttpRequest) -> HttpResponse:
    fields = detail_fields(COMPANY_FIELDS, required=[name for name in COMPANY_FIELDS if name != "province"])
    fields["email"].label = _("Company’s email, for notices")
    fields |= {"segments": segments_field(set(), required=True), **ContactForm().fields}
    form = form_of(fields)(request.POST or None)

    def submit(data: dict[str, Any]) -> None:
        details = AgentDetails(**{name: data[name] for name in COMPANY_FIELDS})
        visitors.submit(_source(request), details, data["segments"], data["contact_name"], data["contact_email"])

    status = _attempt(form, submit)
    if status is None:
        messages.success(request, _("We have sent a link to the contact’s address. Open it within two days to go on."))
        return redirect("public:application_link")
    return render(request, "agents/applications/apply.html", {"form": form}, status=status)


@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Only the button acts, because mail filters open links."""
    pending = links.request_of(token)
    if pending is None:
        return _bad_link(request)
    form = forms.Form(request.POST if request.method == "POST" else None)
    status = _attempt(form, lambda data: _remember(request, links.access_token(visitors.verify(token))))
    if status is None:
        return redirect("public:application")
    context = {"form": form, "company": pending.form["details"]}
    return render(request, "agents/applications/verify.html", context, status=status)


@never_cache
def enter(request: HttpRequest, token: str) -> HttpResponse:
    if links.application_of(token) is None:
        return _bad_link(request)
    _remember(request, token)
    return redirect("public:application")


def new_link(request: HttpRequest) -> HttpResponse:
    form = LinkForm(request.POST or None)
    status = _attempt(form, lambda data: visitors.send_new_links(_source(request), data["email"]))
    if status is None:
        messages.success(request, _("If that address has an application, a link is on its way."))
        return redirect("public:application_link")
    return render(request, "agents/applications/link.html", {"form": form}, status=status)


@never_cache
def own_application(request: HttpRequest) -> HttpResponse:
    application = links.application_of(request.session.get(SESSION_KEY, ""))
    if application is None:
        return redirect("public:application_link")
    return _follow(request, None, application, {"frame": "base.html"})


@portal_view(Right.ADMINISTER)
def segments(request: HttpRequest, actor: Actor) -> HttpResponse:
    agent, user = Agent.objects.get(pk=actor.agent_id), cast(User, request.user)
    latest = owned_by(actor, Application.objects.order_by("pk")).last()
    if latest and latest.is_open:
        return _follow(request, user, latest, {"frame": "portal/base.html"})
    held = held_segments(agent)
    form = form_of({"segments": segments_field(held, required=True)})(
        request.POST if request.method == "POST" else None
    )
    status = _attempt(form, lambda data: opening.open_application(user, agent, data["segments"]))
    if status is None:
        return redirect("portal:segments")
    context = {
        "form": form if agent.status == Agent.Status.ADMITTED and set(running_segments()) - held else None,
        "places": agent.segments.exclude(admitted_on=None).order_by("admitted_on"),
        "latest": latest,
    }
    return render(request, "agents/applications/segments.html", context, status=status)


class FirstPasswordView(PasswordResetConfirmView):
    template_name = "agents/applications/password.html"
    success_url = reverse_lazy("portal:login")

    def get_user(self, uidb64: str) -> Any:
        person = super().get_user(uidb64)
        return person if person and person.is_active and not person.has_usable_password() else None

    def form_valid(self, form: Any) -> HttpResponse:
        with back_office_transaction():
            audit.record(form.user, "user.first_password_set", form.user)
            messages.success(self.request, _("Your password is set. Sign in as %s.") % form.user.username)
            return super().form_valid(form)


def _follow(request: HttpRequest, user: User | None, application: Application, frame: dict[str, str]) -> HttpResponse:
    if "contract" in request.GET:
        return _contract(request, application)
    segments_form = form_of({"segments": segments_field(held_segments(application.agent), required=True)})
    steps: dict[str, tuple[type[forms.Form], Callable[[dict[str, Any]], object]]] = {
        "upload": (UploadForm, lambda data: opening.attach(user, application, data["kind"], data["file"])),
        "answer": (RemarkForm, lambda data: opening.answer(user, application, data["text"])),
        "segments": (segments_form, lambda data: opening.change_segments(user, application, data["segments"])),
    }
    shown = {name: step[0](initial={"segments": application.segments}) for name, step in steps.items()}
    status: int | None = 200
    if (name := request.POST.get("step", "")) in steps:
        form_class, operation = steps[name]
        shown[name] = form_class(request.POST, request.FILES)
        if (status := _attempt(shown[name], operation)) is None:
            messages.success(request, _("Thank you. We have it."))
            return redirect(request.path)
    context = {
        "application": application,
        "lines": checklist.lines_of(application),
        "quote": fee.quote(application, clock.today()),
        "attachments": application.attachments.select_related("document"),
        "forms": shown,
    }
    return render(request, "agents/applications/application.html", context | frame, status=status)


def _contract(request: HttpRequest, application: Application) -> HttpResponse:
    if not application.is_open:
        raise Http404
    try:
        return contract_download(application)
    except Refused as refusal:
        messages.error(request, refusal.detail)
        return redirect(request.path)


def _attempt(form: forms.Form, operation: Callable[[dict[str, Any]], object]) -> int | None:
    """None if it was done; otherwise the status with which to show the form."""
    if not form.is_valid():
        return 200
    try:
        operation(form.cleaned_data)
    except BadFields as refusal:
        for name, problem in refusal.by_field.items():
            form.add_error(name if name in form.fields else None, problem)
        return 200
    except Refused as refusal:
        form.add_error(None, refusal.detail)
        return 429 if refusal.status == 429 else 200
    return None


def _remember(request: HttpRequest, token: str) -> None:
    request.session.cycle_key()
    request.session[SESSION_KEY] = token


def _bad_link(request: HttpRequest) -> HttpResponse:
    messages.error(request, _("This link has expired or has been used."))
    return redirect("public:application_link")


def _source(request: HttpRequest) -> str:
    return request.META.get("REMOTE_ADDR", "")
