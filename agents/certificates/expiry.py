"""Warnings that a certificate is about to expire."""

from datetime import timedelta
from functools import partial

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy, gettext_noop

from agents.certificates.models import ClientCertificate
from agents.languages import language_of
from common.language.wording import worded
from common.locking import back_office_transaction
from common.mail import send_mail

WARNING_DAYS = (7, 30)


def due_for_renewal(days: int = max(WARNING_DAYS)) -> QuerySet[ClientCertificate]:
    now = timezone.now()
    renewed = Exists(ClientCertificate.objects.filter(renews=OuterRef("pk"), revoked_at=None))
    return ClientCertificate.objects.filter(
        ~renewed, revoked_at=None, user__is_active=True, expires_at__range=(now, now + timedelta(days=days))
    )


def warn_holders() -> None:
    # The nearest first, so that a late run sends one warning and not both.
    for days in WARNING_DAYS:
        unwarned = due_for_renewal(days).filter(Q(warned_days=None) | Q(warned_days__gt=days))
        for certificate in unwarned.select_related("user"):
            with back_office_transaction():
                if unwarned.filter(pk=certificate.pk).update(warned_days=days):
                    _warn(certificate)


def _warn(certificate: ClientCertificate) -> None:
    holder = certificate.user
    text = gettext_noop(
        "Certificate %(serial)s of the user %(username)s expires on %(day)s. Ask the back office to renew it."
    )
    day = partial(date_format, timezone.localtime(certificate.expires_at), "j M Y")
    # An agent answers for its users' certificates (rule 5.4), so it hears too.
    companies = [held.agent for held in holder.memberships.all() if held.agent and held.roles]
    languages = {company.email: company.spoken_language for company in companies} | {holder.email: language_of(holder)}
    for address, language in sorted(languages.items()):
        news = worded(text, serial=certificate, username=holder, day=day)
        send_mail(address, gettext_lazy("A certificate expires soon"), news, language=language)
