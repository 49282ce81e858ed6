"""Warns staff of what the CCP should have sent and has not."""

from datetime import time, timedelta

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_noop

from clearing.ccp import reconciliation, segments
from clearing.ccp.models import CcpLink, CcpMessage
from common import alerts, clock
from common.models import Alert
from common.roles import StaffRole
from trading.models import Session

# On the day after the trading day.
LIST_DUE_AT = time(8)
LOOK_BACK = timedelta(days=14)
SILENT = gettext_noop("The CCP has not acknowledged message %(message)s within %(minutes)s minutes. %(error)s")
NO_LIST = gettext_noop("The CCP's list of trades for %(day)s in %(segment)s has not come, so it is not reconciled.")


def overdue(link: CcpLink) -> QuerySet[CcpMessage]:
    # Real time, as in the outbox: moving a test clock makes nobody late.
    sent_before = timezone.now() - timedelta(minutes=link.answer_minutes)
    return link.messages.filter(status=CcpMessage.Status.OPEN, delivery__created_at__lt=sent_before)


def count_troubled() -> int:
    refused = CcpMessage.objects.filter(status=CcpMessage.Status.REFUSED).count()
    return refused + sum(overdue(link).count() for link in CcpLink.objects.all())


def warn() -> None:
    for link in CcpLink.objects.all():
        _warn_of_silence(link)
    for link in segments.running_links():
        _warn_of_missing_lists(link)


def _warn_of_silence(link: CcpLink) -> None:
    """One alert for a silence, however many messages it covers."""
    prefix = f"ccp_silence:{link.pk}:"
    raised = list(Alert.objects.filter(key__startswith=prefix, settled_at=None).values_list("key", flat=True))
    oldest = overdue(link).select_related("delivery").order_by("number").first()
    if oldest is None:
        for key in raised:
            alerts.settle(key)
    elif not raised:
        page = reverse("admin:clearing_ccpmessage_changelist") + "?status__exact=open"
        facts = {"message": oldest, "minutes": link.answer_minutes, "error": oldest.delivery.last_error}
        alerts.alert(StaffRole.OPERATIONS, f"{prefix}{oldest.delivery_id}:{clock.today()}", SILENT, page, **facts)


def _warn_of_missing_lists(link: CcpLink) -> None:
    now = clock.now()
    last = now.date() - timedelta(days=1 if now.time() >= LIST_DUE_AT else 2)
    days = (max(link.starts_on, last - LOOK_BACK), last)
    sessions = Session.objects.filter(contract__segment=link.segment, day__range=days)
    unreconciled = sessions.exclude(day__in=link.reconciliations.values("day"))
    for day in unreconciled.order_by("day").values_list("day", flat=True).distinct():
        key, page = reconciliation.missing_list_key(link, day), reverse("admin:clearing_ccpreconciliation_changelist")
        alerts.alert(StaffRole.OPERATIONS, key, NO_LIST, page, day=day, segment=link)
