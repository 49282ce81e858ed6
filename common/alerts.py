"""Warnings to staff, on their home page and by mail."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from common import audit, clock
from common.language.wording import freeze
from common.locking import back_office_transaction
from common.mail import send_mail, site_link
from common.models import Alert, User
from common.roles import StaffRole


def alert(role: StaffRole, key: str, template: str, /, link: str = "", **facts: object) -> None:
    """Once for each key, so a job may call it on every run. Mark `template` with `gettext_noop`."""
    if Alert.objects.filter(key=key).exists():
        return
    worded = {"template": template, "facts": freeze(facts)}
    with transaction.atomic():
        raised, created = Alert.objects.get_or_create(
            key=key, defaults={"role": role, "link": link, "raised_at": clock.now(), **worded}
        )
        if created:
            for member in User.objects.filter(groups__name=role, is_active=True):
                with translation.override(member.spoken_language):
                    text = f"{raised.text}\n\n{site_link(link or '/admin/')}\n"
                    send_mail(member.email, _("Back office: %s") % raised.text[:120], text)


def settle(key: str) -> None:
    """The cause has gone."""
    if (unsettled := Alert.objects.filter(key=key, settled_at=None)).exists():
        unsettled.update(settled_at=clock.now())


@back_office_transaction()
def dismiss(user: User, raised: Alert) -> None:
    settle(raised.key)
    audit.record(user, "alert.dismissed", raised)


def alerts_of(user: User) -> QuerySet[Alert]:
    alerts = Alert.objects.order_by("-raised_at", "-pk")
    return alerts if user.is_superuser else alerts.filter(role__in=user.groups.values("name"))
