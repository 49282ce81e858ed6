"""A user's own means of signing in."""

from base64 import b32encode
from collections.abc import Callable
from textwrap import wrap
from typing import cast

import segno
from django import forms
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from agents.certificates.models import ClientCertificate
from agents.sign_in import authenticator, lockout, sessions
from agents.sign_in.forms import CodeForm, EnrolForm, EnrolWithPasswordForm
from common.errors import Refused
from common.models import User

# In the session, so that nobody else who knows the password can read the key before it is confirmed.
NEW_KEY = "new_authenticator_key"


def check_code(request: HttpRequest, person: User, form: CodeForm) -> bool:
    if not form.is_valid():
        return False
    if lockout.is_locked_out(request, person):
        request.axes_locked_out = True  # type: ignore[attr-defined]
        return False
    if authenticator.accepts(person, form.cleaned_data["code"]):
        return True
    lockout.count_wrong_code(request, person)
    form.add_error("code", _("This code is wrong or has been used. Wait for the next one, and try again."))
    return False


def enrolment_page(
    request: HttpRequest, person: User, form_class: type[EnrolForm], onward: str, on_enrolled: Callable[[], None]
) -> HttpResponse:
    device = TOTPDevice(user=person, key=request.session.setdefault(NEW_KEY, default_key()))
    form = form_class(request.POST if request.method == "POST" else None)
    if form.is_valid() and _password_holds(request, person, form):
        try:
            codes = authenticator.enrol(person, device.key, form.cleaned_data["code"])
        except Refused as refusal:
            form.add_error("code", refusal.detail)
        else:
            del request.session[NEW_KEY]
            on_enrolled()
            return _show_codes(request, codes, onward)
    context = {
        "form": form,
        "required": authenticator.is_required_of(person),
        "qr_code": segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        "key": " ".join(wrap(b32encode(device.bin_key).decode(), 4)),
    }
    return render(request, "agents/sign_in/enrol.html", context)


def _password_holds(request: HttpRequest, person: User, form: forms.Form) -> bool:
    if "password" not in form.fields:
        return True
    if auth.authenticate(request, username=person.username, password=form.cleaned_data["password"]):
        return True
    lockout.audit_failure(request, person.username, "password")
    form.add_error("password", _("This is not your password."))
    return False


def _show_codes(request: HttpRequest, codes: list[str], onward: str) -> HttpResponse:
    return render(request, "agents/sign_in/recovery_codes.html", {"codes": codes, "onward": onward})


@never_cache
@login_required
def set_up(request: HttpRequest) -> HttpResponse:
    person = cast(User, request.user)
    if authenticator.device_of(person):
        return redirect("public:security")
    form_class = EnrolWithPasswordForm if person.has_usable_password() else EnrolForm
    onward = reverse("public:security")
    return enrolment_page(request, person, form_class, onward, lambda: sessions.note_device(request, person))


@never_cache
@login_required
def security(request: HttpRequest) -> HttpResponse:
    person = cast(User, request.user)
    form = CodeForm(request.POST if request.method == "POST" else None)
    form.fields["code"].widget.attrs.pop("autofocus")
    if check_code(request, person, form):
        if "switch_off" not in request.POST:
            return _show_codes(request, authenticator.renew_recovery_codes(person), request.path)
        try:
            authenticator.switch_off(person)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            sessions.note_device(request, person)
            messages.success(request, _("You will no longer be asked for a code."))
            return redirect("public:security")
    context = {
        "form": form,
        "enrolled": authenticator.device_of(person) is not None,
        "required": authenticator.is_required_of(person),
        "codes_left": authenticator.recovery_codes_left(person),
        "certificates": ClientCertificate.objects.filter(user=person).order_by("-pk"),
    }
    return render(request, "agents/sign_in/security.html", context)
