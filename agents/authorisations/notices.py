"""Who hears of a change (rule 2.4): the agent, the parties, and the clerk who imports the file."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from agents.authorisations.conditions import restrictions_of
from agents.authorisations.models import Kind, Level
from agents.authorisations.scopes import scopes_of
from agents.authorisations.statements import Effect
from agents.authorisations.timelines import Period, since
from agents.disqualification.models import Party
from agents.disqualification.notices import tell_parties
from agents.messaging import Topic, notify
from agents.models import Agent, SegmentAdmission
from agents.signals import resting_orders_wanted
from agents.standing import Obstacle
from common import clock
from common.errors import Refused
from common.language.wording import worded
from common.models import User

MOST_LINES, MOST_ORDERS = 100, 20
LOST_TO_AGENT = gettext_noop("Your right to trade is restricted (rule 2.4). %(terms)s")
RESTORED_TO_AGENT = gettext_noop("Your right to trade is restored as follows (rule 2.4). %(terms)s")
LOST = gettext_noop("The right of %(agent)s (%(eic)s) to trade is restricted (rule 2.4). %(terms)s")
RESTORED = gettext_noop("The right of %(agent)s (%(eic)s) to trade is restored as follows (rule 2.4). %(terms)s")


def send(user: User | None, effects: Sequence[Effect]) -> None:
    for effect in effects:
        agent = effect.agent
        if restricted := sorted(effect.lost + effect.not_covered):
            notify(agent.pk, Topic.STANDING, LOST_TO_AGENT, user, terms=partial(_terms, effect, restricted))
        if effect.lost:
            _tell_parties(user, effect, LOST, worded(gettext_noop("Disqualification of %s"), agent), effect.lost)
        if effect.restored:
            notify(agent.pk, Topic.STANDING, RESTORED_TO_AGENT, user, terms=partial(_terms, effect, effect.restored))
            _tell_parties(
                user, effect, RESTORED, worded(gettext_noop("Disqualification of %s lifted"), agent), effect.restored
            )


def for_staff(effects: Sequence[Effect]) -> list[str]:
    """Ask once the rights are stored, and before the orders are withdrawn."""
    lines = [f"{each.agent}: {_terms(each, sorted(each.lost + each.not_covered + each.restored))}" for each in effects]
    for agent in dict.fromkeys(each.agent for each in effects if each.lost or each.not_covered):
        if orders := list(_barred_orders(agent)):
            facts = {"agent": agent, "count": len(orders), "orders": ", ".join(orders[:MOST_ORDERS])}
            lines.insert(0, _("Orders of %(agent)s that this file withdraws (%(count)d): %(orders)s.") % facts)
    unlisted = len(lines) - MOST_LINES
    return lines[:MOST_LINES] + ([_("… and %d more.") % unlisted] if unlisted > 0 else [])


def obstacles(agent_id: int, day: date) -> Iterator[Obstacle]:
    restrictions = restrictions_of(agent_id)
    places = SegmentAdmission.objects.filter(agent_id=agent_id, admitted_on__isnull=False)
    segments = set(places.exclude(withdrawn_on__lte=day).values_list("segment", flat=True))
    for kind, by_scope in (Kind.CCP, restrictions.segments), (Kind.AREAS, restrictions.areas):
        for scope, timeline in by_scope.items():
            for period in since(timeline, day) if scopes_of(kind).get(scope, set()) & segments else ():
                if kind == Kind.CCP:
                    code, note = "not_authorised_by_ccp", _("Only the CCP can change this (annex 5.2).")
                else:
                    code = "sales_not_authorised" if period.level == Level.PARTIAL else "not_authorised"
                    note = _("Only the technical manager can change this (rule 2.6).")
                yield Obstacle(code, _in_words(kind, scope, period), note)


def _tell_parties(
    user: User | None, effect: Effect, template: str, subject: StrOrPromise, periods: Sequence[Period]
) -> None:
    facts = {"agent": effect.agent, "eic": effect.agent.eic, "terms": partial(_terms, effect, periods)}
    particulars = worded(gettext_noop("Notified to us by: %s."), Kind(effect.kind).label)
    # One alert a day for a party that has no address, however many agents a list changes.
    tell_parties(user, Party.values, template, subject, particulars, f"rights_notice:{clock.today()}", facts)


def _barred_orders(agent: Agent) -> Iterator[str]:
    restrictions, today = restrictions_of(agent.pk), clock.today()
    answers: list[tuple[Any, Any]] = resting_orders_wanted.send(Agent, agent_id=agent.pk)
    for _receiver, orders in answers:
        for order in orders:
            try:
                restrictions.check(order.listing, order.side, today)
            except Refused:
                yield f"{order.ref} ({order.listing})"


def _terms(effect: Effect, periods: Sequence[Period]) -> str:
    return " ".join(_in_words(effect.kind, effect.scope, period) for period in periods)


def _in_words(kind: str, scope: str, period: Period) -> str:
    days = _("from %(first)s on") if period.last == date.max else _("from %(first)s to %(last)s")
    if kind == Kind.CCP and period.level == Level.TOTAL:
        sentence = _("Authorised by the CCP to trade in %(scope)s %(days)s.")
    elif kind == Kind.CCP:
        sentence = _("Not authorised by the CCP to trade in %(scope)s %(days)s.")
    elif period.level == Level.TOTAL:
        sentence = _("Authorised in %(scope)s for delivery %(days)s.")
    elif period.level == Level.PARTIAL:
        sentence = _("Authorised to buy but not to sell in %(scope)s for delivery %(days)s.")
    else:
        sentence = _("Not authorised in %(scope)s for delivery %(days)s.")
    return sentence % {"scope": scope, "days": days % period._asdict()}
