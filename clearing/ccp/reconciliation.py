"""Compares a day's trades with the CCP's own list. It reads the trades themselves, not what was sent."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from clearing.ccp import items, stream
from clearing.ccp.documents import TradeList
from clearing.ccp.models import CcpDifference, CcpLink, CcpMessage, CcpReconciliation
from common import alerts, audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole

Status, Kind = CcpReconciliation.Status, CcpDifference.Kind
Terms = tuple[Any, ...]
TERMS = ("contract", "price", "quantity", "buyer", "seller")
DIFFERS = gettext_noop("The CCP's list for %(day)s in %(segment)s differs from the trades here. Differences: %(count)s")


def reconcile(user: User | None, link: CcpLink, listed: TradeList) -> tuple[CcpReconciliation, bool]:
    """Also whether it is new: the same list against the same trades changes nothing."""
    if not link.starts_on <= listed.day <= clock.today() and not link.reconciliations.filter(day=listed.day).exists():
        raise BadInput(_("The list's day must be from %s, when the link started, up to today.") % link.starts_on)
    theirs = {trade.id: tuple(getattr(trade, name) for name in TERMS) for trade in listed.items}
    if len(theirs) < len(listed.items):
        raise BadInput(_("The trade %s is listed twice.") % Counter(t.id for t in listed.items).most_common(1)[0][0])
    ours, cancelled = _trades_of(link, listed.day)
    differences = list(_compare(ours, cancelled, theirs))
    digest = hashlib.sha256(repr((sorted(ours.items()), sorted(theirs.items()))).encode()).hexdigest()
    with back_office_transaction():
        if earlier := link.reconciliations.filter(day=listed.day).exclude(status=Status.REPLACED).first():
            if earlier.digest == digest:
                return earlier, False
            _end(earlier, Status.REPLACED)
        result = link.reconciliations.create(
            day=listed.day,
            compared_at=clock.now(),
            ours=len(ours),
            theirs=len(theirs),
            differing=len(differences),
            digest=digest,
            status=Status.DIFFERS if differences else Status.AGREED,
        )
        for difference in differences:
            difference.reconciliation = result
        CcpDifference.objects.bulk_create(differences, batch_size=1000)
        audit.record(user, "ccp.reconciled", result, differences=len(differences))
        alerts.settle(missing_list_key(link, listed.day))
        if differences:
            page = reverse("admin:clearing_ccpreconciliation_change", args=[result.pk])
            facts = {"day": listed.day, "segment": link, "count": len(differences)}
            alerts.alert(StaffRole.OPERATIONS, f"ccp_differences:{result.pk}", DIFFERS, page, **facts)
    return result, True


@back_office_transaction()
def resend(user: User | None, result: CcpReconciliation) -> int:
    """Sends each differing trade as it now stands, under new numbers. Returns how many."""
    _require_open(result)
    link = stream.locked(result.link)
    differing = items.own_trades(link.segment).filter(
        reference__in=result.differences.exclude(kind=Kind.UNKNOWN).values("reference")
    )
    trades = items.of_trades(differing.filter(cancellation__isnull=True))
    cancelled = items.of_cancellations(differing.filter(cancellation__isnull=False))
    if not trades and not cancelled:
        raise Refused("nothing_to_send", _("Only the CCP has these trades. Ask it to correct its list."))
    stream.append(link, CcpMessage.Kind.TRADES, trades)
    stream.append(link, CcpMessage.Kind.CANCELLATIONS, cancelled)
    result.resent_at = clock.now()
    result.save(update_fields=["resent_at"])
    audit.record(user, "ccp.differences_resent", result, trades=len(trades), cancellations=len(cancelled))
    return len(trades) + len(cancelled)


@back_office_transaction()
def close(user: User | None, result: CcpReconciliation, note: str) -> None:
    _require_open(result)
    result.note = note
    _end(result, Status.CLOSED)
    audit.record(user, "ccp.differences_closed", result)


def missing_list_key(link: CcpLink, day: date) -> str:
    return f"ccp_list:{link.pk}:{day}"


def _require_open(result: CcpReconciliation) -> None:
    result.refresh_from_db()
    if result.status != Status.DIFFERS:
        raise Refused("not_open", _("This reconciliation has no open differences."))


def _end(result: CcpReconciliation, status: str) -> None:
    result.status = status
    result.save()
    alerts.settle(f"ccp_differences:{result.pk}")


def _trades_of(link: CcpLink, day: date) -> tuple[dict[str, Terms], set[str]]:
    columns = ("reference", "cancellation", "contract__code", "price", "quantity", "buyer__eic", "seller__eic")
    standing, cancelled = {}, set()
    for reference, cancellation, *terms in items.own_trades(link.segment).filter(day=day).values_list(*columns):
        if cancellation is None:
            standing[reference] = tuple(terms)
        else:
            cancelled.add(reference)
    return standing, cancelled


def _compare(ours: dict[str, Terms], cancelled: set[str], theirs: dict[str, Terms]) -> Iterator[CcpDifference]:
    for reference in sorted(ours.keys() | theirs.keys()):
        here, there = ours.get(reference), theirs.get(reference)
        if here and there:
            if unequal := [name for name, one, other in zip(TERMS, here, there, strict=True) if one != other]:
                words = {"ours": _in_words(here, unequal), "theirs": _in_words(there, unequal)}
                yield CcpDifference(reference=reference, kind=Kind.TERMS, **words)
        elif here:
            yield CcpDifference(reference=reference, kind=Kind.MISSING, ours=_in_words(here))
        elif there:
            kind = Kind.CANCELLED if reference in cancelled else Kind.UNKNOWN
            yield CcpDifference(reference=reference, kind=kind, theirs=_in_words(there))


def _in_words(terms: Terms, only: list[str] | None = None) -> str:
    return ", ".join(f"{name} {value}" for name, value in zip(TERMS, terms, strict=True) if not only or name in only)
