"""What the desk's operations share: each is asked for once, and leaves a record of who, what and why (5.3)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any
from uuid import UUID, uuid4

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import Refused
from common.models import User
from products.models import Contract
from trading.voice.models import ClientOrder, Decision

DEALER = "trading.work_voice_desk"
DONE_FOR_YOU = gettext_noop("Your order %(order)s with the voice desk, in %(product)s: %(text)s")
SEARCHED = ["what", "reason", "user__username", "contract__code"]


class AlreadyDone(Refused):
    def __init__(self, decision: Decision) -> None:
        detail = _("This form had been sent before, and nothing more was done. %s") % decision.what
        super().__init__("already_done", detail, status=409)


@dataclass(frozen=True)
class Discretion:
    """A dealer's request. Use it in a back-office transaction: `begin` before any change, `record` after."""

    user: User
    reason: str
    key: UUID = field(default_factory=uuid4)

    def begin(self) -> None:
        if not self.user.has_perm(DEALER):
            raise Refused("permission_denied", _("Only authorised staff manage orders (section 5.3)."), status=403)
        if earlier := Decision.objects.filter(key=self.key).first():
            raise AlreadyDone(earlier)
        if not self.reason.strip():
            raise Refused("reason_required", _("Say why: each use of discretion is recorded (section 5.3)."))

    def record(self, kind: str, contract: Contract, what: str, told: Iterable[tuple[ClientOrder, str]]) -> Decision:
        """`told` is what each order's client learns of it."""
        decision = Decision.objects.create(
            key=self.key,
            at=clock.now(),
            user=self.user,
            kind=kind,
            contract=contract,
            what=what,
            reason=self.reason.strip(),
        )
        for order, text in told:
            decision.events.create(order=order, text=text)
            tell(order.agent_id, Topic.ORDERS, DONE_FOR_YOU, order=order.pk, product=contract.code, text=text)
        audit.record(self.user, f"voice.{kind}", decision, product=contract.code)
        return decision


def search(since: date, until: date, words: str = "") -> QuerySet[Decision]:
    found = Decision.objects.filter(at__gte=clock.at(since), at__lt=clock.at(until) + timedelta(days=1))
    for word in words.split():
        found = found.filter(Q(*((f"{name}__icontains", word) for name in SEARCHED), _connector=Q.OR))
    return found.order_by("pk")


def as_table(decisions: QuerySet[Decision]) -> Iterator[list[Any]]:
    yield ["id", "time", "user", "decision", "product", "orders", "what", "why"]
    for each in decisions.select_related("user", "contract").prefetch_related("events"):
        orders = " ".join(dict.fromkeys(str(event.order_id) for event in each.events.all()))
        time = each.at.astimezone(clock.MARKET_ZONE).isoformat(timespec="seconds")
        yield [each.pk, time, each.user.username, each.kind, each.contract.code, orders, each.what, each.reason]
