"""From a first proof of identity to a session, and what must stay true for the session to last.

Nobody is signed in until every step is done, so no page has to ask whether a session is half open.
"""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from django.contrib import auth
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.functional import SimpleLazyObject
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.certificates import recognition
from agents.sign_in import authenticator
from common import audit
from common.language import choice
from common.models import User

PENDING, DEVICE, CERTIFICATE = "pending_sign_in", "authenticator", "client_certificate"
SECONDS_FOR_SECOND_STEP = 600


@dataclass(frozen=True)
class FirstStep:
    user_id: int
    password_mark: str
    destination: str
    certificate_id: int | None
    at: float


def begin(
    request: HttpRequest, person: User, destination: str, certificate_id: int | None = None
) -> HttpResponseRedirect:
    """Call it once a password or certificate has been checked. Every door signs in through here."""
    step = FirstStep(person.pk, person.get_session_auth_hash(), destination, certificate_id, time.time())
    enrolled = authenticator.device_of(person) is not None
    if not enrolled and not authenticator.is_required_of(person):
        finish(request, person, step)
        return HttpResponseRedirect(destination)
    auth.logout(request)
    request.session[PENDING] = asdict(step)
    return redirect("public:sign_in_code" if enrolled else "public:sign_in_enrol")


def pending(request: HttpRequest) -> tuple[User, FirstStep] | None:
    if PENDING not in request.session:
        return None
    step = FirstStep(**request.session[PENDING])
    person = User.objects.filter(pk=step.user_id, is_active=True).first()
    if (
        person is None
        or person.get_session_auth_hash() != step.password_mark
        or time.time() - step.at > SECONDS_FOR_SECOND_STEP
        or not _still_presents(request, step.certificate_id)
    ):
        return None
    return person, step


def finish(request: HttpRequest, person: User, step: FirstStep) -> None:
    auth.login(request, person)
    request.session.pop(PENDING, None)
    request.session[CERTIFICATE] = step.certificate_id
    note_device(request, person)
    choice.follow(request, person)
    if step.certificate_id:
        recognition.note_use(step.certificate_id)
    means = "certificate" if step.certificate_id else "password"
    audit.record(person, "user.signed_in", person, means=means, second_step=bool(request.session[DEVICE]))


def note_device(request: HttpRequest, person: User) -> None:
    device = authenticator.device_of(person)
    request.session[DEVICE] = device.pk if device else None


def end_lapsed_sessions(handle: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[HttpRequest], HttpResponseBase]:
    """Lazily, so that a request with an API token, which never asks for the session's user, costs no query."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        request.user = SimpleLazyObject(lambda: _user_of(request))  # type: ignore[assignment]
        return handle(request)

    return middleware


def _user_of(request: HttpRequest) -> Any:
    user = auth.get_user(request)
    device_id = request.session.get(DEVICE)
    device_stands = not device_id or TOTPDevice.objects.filter(pk=device_id).exists()
    if device_stands and _still_presents(request, request.session.get(CERTIFICATE)):
        return user
    request.session.flush()
    return AnonymousUser()


def _still_presents(request: HttpRequest, certificate_id: int | None) -> bool:
    if certificate_id is None:
        return True
    certificate = recognition.presented_with(request)
    return certificate is not None and certificate.pk == certificate_id and certificate.is_in_force
