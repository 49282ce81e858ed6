"""Making each version of a notification, and handing ours to the outbox."""

from collections.abc import Collection, Iterator
from datetime import date, timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.identifiers import clean_eic
from agents.models import Agent
from clearing.notifications import nomint
from clearing.notifications.gas_days import DAY, current_gas_day, days_from
from clearing.notifications.models import DEFAULT_FIRST_SENT_AT, BalancingArea, Notification, NotifiedQuantity
from clearing.notifications.netting import Nets, Notified, Subject, notified_on, traded_on, without_zeros
from common import alerts, audit, clock, outbox
from common.errors import Refused
from common.files.drop import drop_file
from common.locking import back_office_transaction
from common.models import Operator, OutboxMessage, User
from common.roles import StaffRole
from trading.models import TradeCancellation

CHANNEL = "nomint"
LOOK_BACK = timedelta(days=7)
NOTHING_YET = Notified(0, {})
NOT_SENT = gettext_noop("The notification for %(place)s on gas day %(day)s was not sent. %(cause)s")


def notify_due() -> None:
    """The search takes no lock, since it seldom finds anything. What it finds is worked out again under the lock."""
    if not (gas_days := {subject.gas_day for subject, _nets, _last in _changes(_watched_days())}):
        return
    with back_office_transaction():
        for subject, nets, last in _changes(gas_days):
            try:
                with transaction.atomic():
                    _refuse_if_missed(subject, last)
                    _issue(None, subject, nets, last)
            except Refused as refusal:
                _warn(subject, last, refusal)


@back_office_transaction()
def send_now(user: User | None, place: str, gas_day: date) -> Notification:
    """A new version even if no quantity has changed: after a wrong address, say, or for a day that was missed."""
    if gas_day > clock.today() + DAY:
        raise Refused("too_early", _("A gas day is notified on the day before it, at the earliest."))
    subject = Subject(gas_day, place)
    nets, last = traded_on([gas_day]).get(subject, {}), notified_on([gas_day]).get(subject, NOTHING_YET)
    if not nets and not last.version:
        raise Refused("nothing_to_notify", _("No segment that the operator clears has net gas there on that day."))
    return _issue(user, subject, nets, last)


@outbox.transport(CHANNEL, in_order=True)
def leave_in_folder(message: OutboxMessage) -> None:
    drop_file(settings.OUTBOX_DIR / CHANNEL / message.destination / message.subject, bytes(message.body))


def _watched_days() -> set[date]:
    """Those around today, and older ones that were notified with a trade that has lately been cancelled."""
    today = clock.today()
    cancelled = TradeCancellation.objects.filter(
        at__gte=clock.at(today - LOOK_BACK),
        trade__contract__first_delivery__lte=OuterRef("gas_day"),
        trade__contract__last_delivery__gte=OuterRef("gas_day"),
    )
    corrected = Notification.objects.filter(Exists(cancelled), version=1).values_list("gas_day", flat=True)
    return {*days_from(today - LOOK_BACK, today + DAY), *corrected}


def _changes(gas_days: Collection[date]) -> Iterator[tuple[Subject, Nets, Notified]]:
    traded, notified, now = traded_on(gas_days), notified_on(gas_days), clock.now()
    hours = dict(BalancingArea.objects.values_list("place", "first_sent_at"))
    for subject in sorted(traded.keys() | notified.keys()):
        nets, last = traded.get(subject, {}), notified.get(subject, NOTHING_YET)
        due_at = clock.at(subject.gas_day - DAY, hours.get(subject.place, DEFAULT_FIRST_SENT_AT))
        if (last.version or now >= due_at) and nets != without_zeros(last.nets):
            yield subject, nets, last


def _refuse_if_missed(subject: Subject, last: Notified) -> None:
    """Trades imported from an earlier system have been notified by it, so only staff may send a day that is over."""
    if not subject.ccp_segment and not last.version and subject.gas_day < current_gas_day():
        raise Refused("gas_day_over", _("The gas day is over. If it should still be notified, send it by hand."))


def _issue(user: User | None, subject: Subject, nets: Nets, last: Notified) -> Notification:
    # Whoever was in an earlier version stays, with zero: silence might leave the old quantity standing.
    nets = dict.fromkeys(last.nets, 0) | nets
    notification = Notification(**subject._asdict(), version=last.version + 1, made_at=clock.now())
    if not subject.ccp_segment:
        notification.message = _send(notification, nets)
    notification.save()
    NotifiedQuantity.objects.bulk_create(
        NotifiedQuantity(notification=notification, agent_id=agent_id, net_mwh=net) for agent_id, net in nets.items()
    )
    audit.record(user, "notification.computed" if subject.ccp_segment else "notification.sent", notification)
    if not subject.ccp_segment:
        for code in ("area_missing", "eic_missing", "gas_day_over"):
            alerts.settle(_alert_key(subject, last, code))
    return notification


def _send(notification: Notification, nets: Nets) -> OutboxMessage:
    place, gas_day, version = notification.place, notification.gas_day, notification.version
    if (area := BalancingArea.objects.filter(place=place).first()) is None:
        detail = _("Enter the technical manager and the point of %s under Balancing areas.") % place
        raise Refused("area_missing", detail)
    if version > nomint.LAST_VERSION:
        raise Refused("no_version_left", _("Edig@s allows no more than 999 versions of a document."))
    issuer = _checked_eic(Operator.objects.values_list("eic", flat=True).first() or "", _("The operator"))
    by_eic = {_checked_eic(agent.eic, agent.name): nets[pk] for pk, agent in Agent.objects.in_bulk(nets).items()}
    document = nomint.write(area, issuer, gas_day, version, notification.made_at, by_eic)
    name = f"{nomint.identification(place, gas_day)}-{version:03}.xml"
    return outbox.send(CHANNEL, area.manager_eic, name, document, key=name)


def _checked_eic(eic: str, holder: str) -> str:
    try:
        return clean_eic(eic)
    except ValidationError:
        raise Refused("eic_missing", _("%s has no valid EIC.") % holder) from None


def _warn(subject: Subject, last: Notified, refusal: Refused) -> None:
    link = reverse("admin:clearing_notification_changelist")
    facts = {"place": subject.place, "day": subject.gas_day, "cause": refusal.detail}
    alerts.alert(StaffRole.OPERATIONS, _alert_key(subject, last, refusal.code), NOT_SENT, link, **facts)


def _alert_key(subject: Subject, last: Notified, code: str) -> str:
    return f"nomint:{subject.place}:{subject.gas_day}:{last.version + 1}:{code}"
