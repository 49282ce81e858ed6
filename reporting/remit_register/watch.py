"""Keeps one alert open for each kind of trouble, so that months of it are not months of mails."""

from django.urls import reverse
from django.utils.translation import gettext_noop

from common import alerts, clock
from common.models import Alert
from common.roles import StaffRole
from reporting.remit_register import writing
from reporting.remit_register.models import OUTSTANDING, RemitDay

HELD_BACK = gettext_noop("REMIT records of %(day)s are held back, because reference data is missing.")
FAILED = gettext_noop("The REMIT files of %(day)s could not be written.")
OVERDUE = gettext_noop("The REMIT report of %(day)s is overdue.")


def count_outstanding() -> int:
    return RemitDay.objects.in_state(*OUTSTANDING).count() + len(writing.days_not_entered())


def raise_alerts() -> None:
    """Each names the latest day in trouble, and replaces the one before."""
    troubles = {
        "held_back": (HELD_BACK, RemitDay.objects.filter(held_back__gt=0)),
        "failed": (FAILED, RemitDay.objects.exclude(error="")),
        "overdue": (OVERDUE, RemitDay.objects.in_state(*OUTSTANDING).filter(due_on__lt=clock.today())),
    }
    link = reverse("admin:reporting_remitday_changelist")
    for kind, (template, entries) in troubles.items():
        latest = entries.order_by("day").last()
        key = f"remit_{kind}:{latest.day}:{latest.version}" if latest else ""
        earlier = Alert.objects.filter(key__startswith=f"remit_{kind}:", settled_at=None).exclude(key=key)
        for stale in earlier.values_list("key", flat=True):
            alerts.settle(stale)
        if latest:
            alerts.alert(StaffRole.OPERATIONS, key, template, link, day=latest.day)
