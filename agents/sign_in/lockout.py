"""Too many wrong passwords or codes lock a username out at one network address. django-axes keeps the count."""

from functools import lru_cache
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.signals import user_login_failed
from django.db import DEFAULT_DB_ALIAS
from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from agents.sign_in.custody import require_custody
from common import audit
from common.compiled import QUERIES_KEPT, CompiledQuery
from common.locking import back_office_transaction
from common.models import User

USER_COLUMNS = [field.attname for field in User._meta.concrete_fields]


class PasswordBackend(AxesStandaloneBackend, ModelBackend):
    """One backend for both jobs, so that `login()` need not be told which to use."""

    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> Any:
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, *args, **credentials)
        return ModelBackend.authenticate(self, request, *args, **credentials)

    def get_user(self, user_id: int) -> User | None:
        rows = _active_user(user_id)()
        return User.from_db(DEFAULT_DB_ALIAS, USER_COLUMNS, rows[0]) if rows else None


@lru_cache(QUERIES_KEPT)
def _active_user(user_id: int) -> CompiledQuery:
    return CompiledQuery(User.objects.filter(pk=user_id, is_active=True).values_list(*USER_COLUMNS))


def is_locked_out(request: HttpRequest, person: User) -> bool:
    return not AxesProxyHandler.is_allowed(request, {"username": person.username})


def count_wrong_code(request: HttpRequest, person: User) -> None:
    user_login_failed.send(__name__, credentials={"username": person.username}, request=request)
    audit_failure(request, person.username, "code")


def audit_failure(request: HttpRequest, username: str, wrong: str) -> None:
    """Only a try that was counted. An unknown username is not kept: it may be a password in the wrong field."""
    if failures := getattr(request, "axes_failures_since_start", None):
        person = User.objects.filter(username=username).first()
        audit.record(None, "user.not_signed_in", person, wrong=wrong, locked=failures >= settings.AXES_FAILURE_LIMIT)


def locked_usernames() -> QuerySet[Any, Any]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    totals = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    return totals.filter(failures__gte=settings.AXES_FAILURE_LIMIT).values("username")


def forget_failures(person: User) -> None:
    AccessAttempt.objects.filter(username=person.username).delete()


@back_office_transaction()
def unlock(user: User | None, person: User) -> None:
    require_custody(user, person)
    forget_failures(person)
    for devices in ("totpdevice_set", "staticdevice_set"):
        getattr(person, devices).update(throttling_failure_count=0, throttling_failure_timestamp=None)
    audit.record(user, "user.unlocked", person)


def locked_page(request: HttpRequest, *_unused: Any) -> HttpResponse:
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "agents/sign_in/locked.html", {"minutes": minutes}, status=429)
