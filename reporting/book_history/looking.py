"""A supervisor looks at a book as one event left it."""

from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import islice

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common import clock
from common.errors import Refused
from common.models import User
from reporting.book_history import rebuilding, wording
from reporting.book_history.chart import Chart, chart_of
from reporting.surveillance import trail
from trading.engine.book import Side
from trading.models import Session
from trading.models.books import Phase
from trading.units import from_micros, to_micros

USUAL_DEPTH = 25


@dataclass(frozen=True)
class BookSide:
    lines: list[wording.OrderLine]
    left_out: int


@dataclass(frozen=True)
class Look:
    session: Session
    timeline: rebuilding.Timeline
    event: int
    at: datetime
    phase: StrOrPromise
    title: StrOrPromise
    facts: list[tuple[StrOrPromise, object]]
    orders: list[wording.OrderLine]
    trades: list[wording.TradeLine]
    buys: BookSide
    sells: BookSide
    chart: Chart | None


def look(
    user: User, contract_id: int, day: date, moment: time | None = None, event: int | None = None, whole: bool = False
) -> Look:
    """At an event's number, or else at a time, or else at the end of the day."""
    session = rebuilding.session_in_force(contract_id, day)
    timeline = rebuilding.timeline_of(session)
    wanted = to_micros(clock.at(day, moment or time.max))
    if event is None:
        event = timeline.event_at(wanted)
    elif 1 <= event <= len(timeline.times):
        wanted = timeline.times[event - 1]
    else:
        raise Refused("no_event", _("This session's events go from 1 to %(last)d.") % {"last": len(timeline.times)})
    entry, state = rebuilding.state_after(timeline, event)
    trail.record(user, "book.viewed", session, event=event)
    names = dict(Agent.objects.values_list("pk", "name"))
    touched = {order.id for order in entry.orders}

    def shown(side: Side) -> BookSide:
        orders = islice(side, None if whole else USUAL_DEPTH)
        lines = [wording.OrderLine(order, names[order.owner], order.id in touched) for order in orders]
        return BookSide(lines, sum(map(len, side.levels.values())) - len(lines))

    return Look(
        session=session,
        timeline=timeline,
        event=event,
        at=from_micros(entry.at),
        phase=Phase(state.phase).label,
        title=wording.TITLES[type(entry.command)],
        facts=wording.facts_of(contract_id, entry),
        orders=[wording.OrderLine(order, names[order.owner]) for order in entry.orders],
        trades=[wording.trade_line(contract_id, trade, names, timeline.cancelled_trades) for trade in entry.trades],
        buys=shown(state.book.buys),
        sells=shown(state.book.sells),
        chart=chart_of(timeline, wanted),
    )
