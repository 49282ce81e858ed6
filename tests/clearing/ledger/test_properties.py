"""Random trades and prices from December 2027, through Christmas, 29 February and Easter."""

import random
from collections import Counter, defaultdict
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clearing.ledger import Rates, Trade
from clearing.replay.run import LedgerRun
from tests.clearing.ledger.scenario import days, shipped

FIRST, LAST_TRADE, END = date(2027, 12, 20), date(2028, 4, 20), date(2028, 12, 31)
LAST_DAY = END + timedelta(days=1)
INDEX = {day: 20_000 + day.toordinal() % 97 for day in days(FIRST, END)}
RATES = Rates({(name, day): price for name in ("TTF", "PVB-LPI") for day, price in INDEX.items()})

venues = pytest.mark.parametrize("venue", ["omip", "gme", "mibgas"])
few = settings(max_examples=8)
deals = st.lists(
    st.tuples(
        # Half of them before the year, quarter and month expire.
        st.dates(FIRST, date(2027, 12, 28)) | st.dates(FIRST, LAST_TRADE),
        st.randoms(use_true_random=True),
        st.permutations("ABC"),
        st.integers(1, 500),
        st.integers(-5_000, 90_000),
        st.integers(1, 150),
    ),
    min_size=2,
    max_size=8,
)
seeds = st.integers(0, 10**6)


def sides(venue, drawn):
    """Each side of each trade, with the later day on which it might arrive."""
    for day, chance, (buyer, seller, _other), quantity, price, delay in drawn:
        if listed := [each for each in shipped(venue).listed_on(day) if each.last_delivery <= END]:
            tenor = chance.choice(sorted({each.tenor for each in listed}))
            listing = chance.choice([each for each in listed if each.tenor == tenor])
            for holder, signed in (buyer, quantity), (seller, -quantity):
                yield Trade(holder, listing, day, signed, price), day + timedelta(days=delay)


def run(venue, arrivals, seed):
    """Yields each day's outcome. About a third of the prices are missing."""
    by_day = defaultdict(list)
    for trade, day in arrivals:
        by_day[day].append(trade)
    clearing, chance = LedgerRun(shipped(venue), RATES), random.Random(seed)
    for day in days(FIRST, LAST_DAY):
        listed = shipped(venue).listed_on(day)
        settlement = {each: chance.randint(-5_000, 90_000) for each in listed if chance.random() < 0.67}
        before = clearing.positions
        prices, cleared = clearing.clear(day, by_day[day], settlement, {})
        yield day, (clearing.ledger, before, by_day[day], prices), cleared


def gas(entries):
    """MWh by holder and gas day, from (holder, listing, quantity)."""
    mwh = Counter()
    for holder, listing, quantity in entries:
        for gas_day in days(listing.first_delivery, listing.last_delivery):
            mwh[holder, gas_day] += quantity
    return nonzero(mwh)


def nonzero(counts):
    return {key: count for key, count in counts.items() if count}


def cost(trade):
    gas_days = days(trade.listing.first_delivery, trade.listing.last_delivery)
    return sum(trade.quantity * (trade.price + (INDEX[day] if trade.listing.index else 0)) for day in gas_days)


def totals(outcomes):
    """Each holder's cash, and its MWh on each gas day. Checks on the way what must hold every day."""
    cash, mwh = Counter(), Counter()
    for _day, _inputs, cleared in outcomes:
        assert gas((leg.holder, leg.contract, leg.quantity) for leg in cleared.legs) == {}
        assert sum(each.amount for each in cleared.margins) == sum(each.value for each in cleared.deliveries) == 0
        for margin in cleared.margins:
            cash[margin.holder] += margin.amount
        for delivery in cleared.deliveries:
            cash[delivery.holder] += delivery.value
            mwh[delivery.holder, delivery.gas_day] += delivery.quantity
    assert cleared.positions == []
    return nonzero(cash), nonzero(mwh)


@venues
@pytest.mark.parametrize("late", [False, True])
@few
@given(deals, seeds)
def test_what_was_traded_is_delivered_and_paid_for(venue, late, drawn, seed):
    arrivals = [(trade, later if late else trade.day) for trade, later in sides(venue, drawn)]
    outcomes = list(run(venue, arrivals, seed))
    cash, mwh = totals(outcomes)
    assert mwh == gas((trade.holder, trade.listing, trade.quantity) for trade, _day in arrivals)
    owed = Counter()
    for trade, _day in arrivals:
        owed[trade.holder] -= cost(trade)
    for leg in (leg for *_, cleared in outcomes for leg in cleared.legs if venue == "gme"):
        owed[leg.holder] -= leg.quantity * leg.price * leg.contract.volume_mwh
    assert cash == nonzero(owed)


@venues
@pytest.mark.parametrize("late", [False, True])
@few
@given(deals, seeds)
def test_cancelled_trades_leave_nothing_however_late(venue, late, drawn, seed):
    trades = list(sides(venue, drawn))
    arrivals = [(trade, trade.day + (later - trade.day) // 2 if late else trade.day) for trade, later in trades]
    arrivals += [(trade._replace(quantity=-trade.quantity), later) for trade, later in trades]
    assert totals(run(venue, arrivals, seed)) == ({}, {})


@venues
@settings(max_examples=3)
@given(deals, seeds)
def test_a_holder_cleared_alone_gets_the_same_entries(venue, drawn, seed):
    arrivals = [(trade, later if trade.price % 2 else trade.day) for trade, later in sides(venue, drawn)]
    for day, (ledger, positions, trades, prices), together in run(venue, arrivals, seed):
        share = [[each for each in entries if each.holder == "A"] for entries in (positions, trades)]
        alone = ledger.clear(day, *share, prices, RATES)
        for name in ("positions", "margins", "legs", "final", "deliveries"):
            assert Counter(getattr(alone, name)) == Counter(e for e in getattr(together, name) if e.holder == "A")
