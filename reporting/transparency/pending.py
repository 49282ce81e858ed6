"""The publications that trades are still owed, each with its time and its deadline."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Exists, F, OuterRef, Q

from reporting.transparency.models import TradePublication
from trading.disclosure.models import Disclosure
from trading.disclosure.schedule import MARGIN, after_delay

Kind = TradePublication.Kind
# What is due after the 15 minutes cannot come sooner, so it is late only once this has passed too.
GRACE = timedelta(minutes=1)


@dataclass(frozen=True)
class Owed:
    disclosure: Disclosure
    kind: Kind
    due_at: datetime
    deadline: datetime
    with_volume: bool

    @property
    def flags(self) -> str:
        deferral = self.disclosure.deferral
        flags = [deferral, "FULV" if self.with_volume else "VOLO"] if deferral else []
        if self.kind == Kind.CANCELLATION:
            flags.append("CANC")
        elif self.disclosure.replaces_id:
            flags.append("AMND")
        return " ".join(flags)


def owed(until: datetime | None = None) -> list[Owed]:
    """In the order in which they fall due."""
    lacks = {kind: ~Exists(TradePublication.objects.filter(trade=OuterRef("pk"), kind=kind)) for kind in Kind}
    stands = Q(trade__cancellation__isnull=True)
    gets_volume = Q(deferral="") | stands | Q(trade__cancellation__at__gte=F("volume_at"))
    disclosures = Disclosure.objects.annotate(**{f"lacks_{kind}": query for kind, query in lacks.items()})
    limited = Q(lacks_limited=True, price_at__lt=F("volume_at"))
    full, cancellation = Q(gets_volume, lacks_full=True), Q(~stands, lacks_cancellation=True)
    if until:
        disclosures, full = disclosures.filter(price_at__lte=until), Q(full, volume_at__lte=until)
    found = [
        step
        for each in disclosures.filter(limited | full | cancellation).select_related(
            "trade__contract", "trade__cancellation"
        )
        for step in _steps(each)
        if getattr(each, f"lacks_{step.kind}") and (until is None or step.due_at <= until)
    ]
    return sorted(found, key=lambda step: (step.due_at, step.disclosure.pk))


def _steps(disclosure: Disclosure) -> Iterator[Owed]:
    price_at, volume_at = disclosure.price_at, disclosure.volume_at
    cancellation = getattr(disclosure.trade, "cancellation", None)
    allowance = MARGIN if disclosure.deferral else GRACE
    # A trade that is cancelled while its volume is deferred never shows it.
    with_volume = not (disclosure.deferral and cancellation and cancellation.at < volume_at)
    if price_at < volume_at:
        yield Owed(disclosure, Kind.LIMITED, price_at, price_at + allowance, with_volume=False)
    if with_volume:
        yield Owed(disclosure, Kind.FULL, volume_at, volume_at + allowance, with_volume=True)
    if cancellation:
        known_at = after_delay(cancellation.at)
        deadline = max(known_at + GRACE, price_at + allowance)
        yield Owed(disclosure, Kind.CANCELLATION, max(known_at, price_at), deadline, with_volume)
