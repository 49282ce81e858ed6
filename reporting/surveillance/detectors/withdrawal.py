"""An agent trades on one side, and at once takes away much more that it was showing on the other."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from reporting.surveillance.facts import Deal, Finding, OrderEvent, SessionFacts
from reporting.surveillance.models import Thresholds

SECOND = 1_000_000


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    traded: dict[tuple[int, bool], list[Deal]] = defaultdict(list)
    for deal in facts.deals:
        if deal.sequence is not None:
            traded[deal.buyer, True].append(deal)
            traded[deal.seller, False].append(deal)
    entries = {event.order: event for event in facts.events if event.action == "entered"}
    removals: dict[tuple[int, bool], list[OrderEvent]] = defaultdict(list)
    for event in facts.events:
        if event.removed:
            removals[event.owner, event.buy].append(event)
    for (agent, buy), events in removals.items():
        if finding := _of_one_side(traded[agent, not buy], events, entries, limits):
            yield finding


def _of_one_side(
    deals: Sequence[Deal], removals: Sequence[OrderEvent], entries: dict[int, OrderEvent], limits: Thresholds
) -> Finding | None:
    window = limits.withdrawal_seconds * SECOND
    # Orders are added up, since several small ones show as much as one large one.
    after: dict[int, list[OrderEvent]] = defaultdict(list)
    for event in removals:
        place = bisect_left(deals, event.sequence, key=lambda deal: deal.sequence or 0) - 1
        if place >= 0 and event.at - deals[place].at <= window:
            # An order with no entry was carried from an earlier session.
            entry = entries.get(event.order)
            if entry is None or entry.sequence < (deals[place].sequence or 0):
                after[place].append(event)

    totals = [0, *accumulate(deal.quantity for deal in deals)]
    episodes, shown_until = 0, 0
    found_deals: list[Deal] = []
    found_events: list[OrderEvent] = []
    for place, events in after.items():
        first = bisect_left(deals, events[0].at - window, key=lambda deal: deal.at)
        # A quote that is hit for a little was no smaller for that, so pulling its other half is not out of proportion.
        shown = deals[place].seller_showed if events[0].buy else deals[place].buyer_showed
        size = max(totals[place + 1] - totals[first], shown)
        least = max(limits.withdrawal_quantity, limits.withdrawal_multiple * size)
        if sum(event.removed for event in events) >= least:
            episodes += 1
            found_deals += deals[max(first, shown_until) : place + 1]
            found_events += events
            shown_until = place + 1
    if not episodes:
        return None
    figures = {
        "episodes": episodes,
        "removed": sum(event.removed for event in found_events),
        "quantity": sum(deal.quantity for deal in found_deals),
    }
    story = sorted({*found_events, *(entries[event.order] for event in found_events if event.order in entries)})
    owner, side = removals[0].owner, "buy" if removals[0].buy else "sell"
    return Finding(f"{owner}-{side}", found_deals[0].at, (owner,), figures, found_deals, story)
