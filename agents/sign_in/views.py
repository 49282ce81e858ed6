"""The pages on the way in."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.views import LoginView, PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from unfold.forms import AuthenticationForm as StaffSignInForm

from agents.certificates import recognition
from agents.sign_in import lockout, password_reset, sessions
from agents.sign_in.authenticator_pages import check_code, enrolment_page
from agents.sign_in.forms import CodeForm, EnrolForm, ForgottenPasswordForm, PortalSignInForm, may_enter_portal
from common import audit
from common.errors import Refused


class PasswordStep(LoginView):
    def form_valid(self, form: Any) -> HttpResponse:
        return sessions.begin(self.request, form.get_user(), self.get_success_url())

    def form_invalid(self, form: Any) -> HttpResponse:
        lockout.audit_failure(self.request, form.cleaned_data.get("username", ""), "password")
        return super().form_invalid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_certificate=recognition.is_presented(self.request), **kwargs)


class PortalSignIn(PasswordStep):
    form_class = PortalSignInForm
    template_name = "agents/sign_in.html"
    next_page = "portal:home"


class StaffSignIn(PasswordStep):
    form_class = StaffSignInForm
    template_name = "admin/login.html"
    next_page = "admin:index"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = {"title": _("Sign in"), "app_path": self.request.get_full_path(), "username": str(self.request.user)}
        return super().get_context_data(**kwargs) | admin.site.each_context(self.request) | page


@never_cache
def certificate_step(request: HttpRequest) -> HttpResponse:
    try:
        certificate = recognition.require_in_force(request)
        person = certificate.user
        if not (person.is_active and (person.is_staff or may_enter_portal(person))):
            raise Refused("no_access", _("The holder of this certificate no longer has access."))
    except Refused as refusal:
        if request.method == "POST" and (refused := recognition.presented_with(request)):
            audit.record(None, "user.not_signed_in", refused.user, wrong="certificate", serial=refused.serial)
        return render(request, "agents/sign_in/certificate.html", {"refusal": refusal.detail})
    if request.method != "POST":
        return render(request, "agents/sign_in/certificate.html", {"certificate": certificate})
    destination = request.GET.get("next", "")
    if not url_has_allowed_host_and_scheme(destination, request.get_host(), request.is_secure()):
        destination = reverse("admin:index" if person.is_staff else "portal:home")
    return sessions.begin(request, person, destination, certificate.pk)


@never_cache
def code_step(request: HttpRequest) -> HttpResponse:
    if not (waiting := sessions.pending(request)):
        return _start_again(request)
    person, step = waiting
    form = CodeForm(request.POST if request.method == "POST" else None)
    if check_code(request, person, form):
        sessions.finish(request, person, step)
        return redirect(step.destination)
    return render(request, "agents/sign_in/code.html", {"form": form, "person": person})


@never_cache
def enrol_step(request: HttpRequest) -> HttpResponse:
    if not (waiting := sessions.pending(request)):
        return _start_again(request)
    person, step = waiting
    return enrolment_page(request, person, EnrolForm, step.destination, lambda: sessions.finish(request, person, step))


def _start_again(request: HttpRequest) -> HttpResponse:
    destination = request.session.pop(sessions.PENDING, {}).get("destination", "")
    messages.warning(request, _("This sign-in has lapsed. Start again."))
    return redirect("admin:login" if destination.startswith(reverse("admin:index")) else "portal:login")


@never_cache
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = ForgottenPasswordForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        password_reset.send_links(form.cleaned_data["email"])
        messages.success(request, _("If a user has this address, a link is on its way. It works for an hour."))
        return redirect("public:forgotten_password")
    return render(request, "agents/sign_in/forgotten.html", {"form": form})


class NewPassword(PasswordResetConfirmView):
    template_name = "agents/sign_in/new_password.html"
    token_generator = password_reset.tokens

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["new_password1"].help_text = _("At least 12 characters, and not easy to guess.")
        return form

    def form_valid(self, form: Any) -> HttpResponse:
        password_reset.set_password(form.user, form.cleaned_data["new_password1"])
        messages.success(self.request, _("Your password has been changed. Sign in with it."))
        return redirect("admin:login" if form.user.is_staff else "portal:login")
