"""Indications of interest: sent to one, several or all, and answered (5.1.2.2). None can be executed."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right, owned_by
from agents.messaging import Topic, tell
from agents.models import Agent
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from trading.voice import checks
from trading.voice.client_orders import require_working
from trading.voice.decisions import Discretion
from trading.voice.models import Answer, ClientOrder, Decision, Indication

INTEREST = gettext_noop("The voice desk has an interest: %(terms)s. Answer on the page Voice desk, or call.")


@dataclass(frozen=True)
class Interest:
    """What the recipients are shown."""

    product: str
    side: str
    quantity: int | None = None
    price: Decimal | None = None
    # None lasts for the rest of the day.
    minutes: int | None = None


@back_office_transaction()
def send(
    discretion: Discretion, interest: Interest, to: Collection[Agent] | None, order: ClientOrder | None = None
) -> Decision:
    """`to` is None for all participants. The order's own client is never among them."""
    discretion.begin()
    listing, contract = checks.tradable(interest.product)
    if interest.price is not None:
        checks.check_price(listing, interest.price)
    if interest.quantity is not None:
        checks.check_quantity(listing, interest.quantity)
    if order:
        require_working(order)
        _require_within(order, interest, contract.pk)
    recipients = _recipients(listing.segment, to, order)
    now = clock.now()
    ends_at = clock.at(now.date() + timedelta(days=1))
    if interest.minutes:
        ends_at = min(ends_at, now + timedelta(minutes=interest.minutes))
    indication = Indication.objects.create(
        contract=contract,
        side=interest.side,
        price=interest.price,
        quantity=interest.quantity,
        order=order,
        sent_at=now,
        ends_at=ends_at,
    )
    indication.recipients.set(recipients)
    for agent in recipients:
        tell(agent.pk, Topic.MARKET, INTEREST, terms=lambda: indication.terms)
    facts = {"indication": indication, "terms": indication.terms, "count": len(recipients)}
    what = _("%(indication)s, %(terms)s, sent to %(names)s") % (facts | {"names": "; ".join(map(str, recipients))})
    text = _("Shown without your name as “%(terms)s”. Participants reached: %(count)s.") % facts
    return discretion.record(Decision.Kind.INDICATE, contract, what, [(order, text)] if order else [])


@back_office_transaction()
def retract(discretion: Discretion, indication: Indication) -> Decision:
    discretion.begin()
    _require_open(indication)
    indication.ends_at = clock.now()
    indication.save()
    what = _("%(indication)s, %(terms)s, ended.") % {"indication": indication, "terms": indication.terms}
    told = [(indication.order, _("No longer shown as “%s”.") % indication.terms)] if indication.order else []
    return discretion.record(Decision.Kind.RETRACT, indication.contract, what, told)


@back_office_transaction()
def answer(actor: Actor, indication_id: int, quantity: int, price: Decimal) -> Answer:
    """The latest answer stands. Saying the same again changes nothing."""
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("Only a trader answers an indication (section 5.1.2.2)."), status=403)
    indication = sent_to(actor).filter(pk=indication_id).first()
    if indication is None:
        raise Refused("not_found", _("You were sent no such indication (section 5.1.2.2)."), status=404)
    _require_open(indication)
    listing, _contract = checks.tradable(indication.contract.code)
    checks.check_party(Agent.objects.get(pk=actor.agent_id), listing, indication.other_side)
    checks.check_quantity(listing, quantity)
    checks.check_price(listing, price)
    latest = indication.answers.filter(agent_id=actor.agent_id).order_by("pk").last()
    if latest and (latest.quantity, latest.price) == (quantity, price):
        return latest
    given = indication.answers.create(
        agent_id=actor.agent_id, user_id=actor.user_id, at=clock.now(), quantity=quantity, price=price
    )
    audit.record(given.user, "voice.answered", indication, answer=given.pk)
    return given


def open_indications() -> QuerySet[Indication]:
    return Indication.objects.filter(ends_at__gt=clock.now())


def sent_to(actor: Actor) -> QuerySet[Indication]:
    """Each with `own_answers`, the latest first."""
    own = Prefetch("answers", owned_by(actor, Answer.objects.order_by("-pk")), to_attr="own_answers")
    return owned_by(actor, Indication.objects.all()).select_related("contract").prefetch_related(own)


def _require_open(indication: Indication) -> None:
    if not open_indications().filter(pk=indication.pk).exists():
        raise Refused("indication_ended", _("The indication has ended (section 5.1.2.2)."), status=409)


def _require_within(order: ClientOrder, interest: Interest, contract_id: int) -> None:
    same_deal = (contract_id, interest.side) == (order.contract_id, order.side)
    price_allowed = interest.price is None or order.accepts(interest.price)
    if not (same_deal and price_allowed and (interest.quantity or 0) <= order.left):
        detail = _("The indication goes beyond the client's order: %(terms)s, with %(left)s left (section 5.3).")
        raise Refused("beyond_instructions", detail % {"terms": order.terms, "left": order.left})


def _recipients(segment: str, to: Collection[Agent] | None, order: ClientOrder | None) -> list[Agent]:
    others = [agent for agent in checks.participants([segment]) if not order or agent.pk != order.agent_id]
    if strangers := [str(agent) for agent in to or () if agent not in others]:
        detail = _("An indication goes only to the segment's other participants, and not to %s (section 5.3).")
        raise Refused("bad_recipient", detail % "; ".join(strangers))
    if recipients := others if to is None else [agent for agent in others if agent in to]:
        return recipients
    raise Refused("no_recipient", _("Choose one, several or all participants (section 5.3)."))
