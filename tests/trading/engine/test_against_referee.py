"""The engine and the referee must agree on every refusal, trade and book."""

from collections import Counter
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trading.engine.driver import BILATERAL, TYPES, opening
from tests.trading.engine.referee import PlainOrder, Referee, Rejected
from trading.engine import commands
from trading.engine.credit import tradable
from trading.engine.records import Limits, Refusal, Step
from trading.engine.session import Session

TICK, FLOOR, CEILING = 10, 29_950, 30_050
LIMITS = Limits(1_000, FLOOR, CEILING)
FIRST_DAY = date(2026, 11, 3)


class Match:
    def __init__(self, random):
        self.random = random
        self.session = Session(opening(limits=LIMITS))
        self.referee = Referee(TICK, FLOOR, CEILING)
        self.owners = [0]

    def price(self, buy):
        # Mostly on its own side, so that the book grows deep; now and then out of range.
        return 30_000 + self.random.randint(-3, 6) * (-TICK if buy else TICK)

    def quantity(self):
        return self.random.choice([1, 2, 3, 5, 5, 8, 10, 10, 13, 25, 60])

    def credit(self, owner):
        return None

    def validity(self, order):
        order.validity = self.random.choice(["session"] * 12 + ["auction", "carry"])
        return order.validity

    def any_order(self):
        resting = self.referee.orders
        if resting and self.random.random() < 0.9:
            return self.random.choice(resting).id
        return self.random.randrange(len(self.owners))

    def place(self, types):
        random = self.random
        kind, buy = random.choice(types), random.random() < 0.5
        order = PlainOrder(len(self.owners), random.randint(1, 8), buy, self.quantity(), self.price(buy), kind)
        validity, credit = self.validity(order), self.credit(order.owner)
        self.owners.append(order.owner)
        target = shown_id = None
        if kind == "market":
            order.price = None
        elif kind == "iceberg":
            order.peak, order.step = random.randint(1, 6), random.choice([0, 0, TICK, 2 * TICK])
        elif kind == "minvol":
            order.min_quantity = random.randint(0, order.quantity + 1)
        elif kind == "fok" and random.random() < 0.5 and (chosen := self.referee.find(self.any_order())):
            order.buy, order.price, order.quantity = not chosen.buy, chosen.price, chosen.quantity
            order.quantity += random.random() < 0.1
            target, shown_id = chosen.id, self.session.book.orders[chosen.id].priority
        names = ("buy", "quantity", "price", "type", "peak", "step", "min_quantity")
        terms = {name: getattr(order, name) for name in names} | {"validity": validity, "credit": credit}
        command = commands.Place(order.id, order.owner, "", target=shown_id, **terms)
        self.both(command, self.referee.place, order, target, credit)

    def modify(self):
        number, quantity, price = self.any_order(), self.quantity(), self.price(self.random.random() < 0.5)
        if (old := self.referee.find(number)) and self.random.random() < 0.5:
            price = old.price
        credit = self.credit(self.owners[number])
        command = commands.Modify(number, self.owners[number], quantity, price, credit=credit)
        self.both(command, self.referee.modify, number, quantity, price, credit)

    def cancel(self):
        number = self.any_order()
        self.both(commands.Cancel(number, self.owners[number]), self.referee.cancel, number)

    def play(self, moves, types):
        for _move in range(moves):
            self.random.choices([lambda: self.place(types), self.modify, self.cancel], [7, 2, 1])[0]()

    def both(self, command, referee_move, *arguments):
        refused = []
        for move in (lambda: self.session.apply(0, command), lambda: referee_move(*arguments)):
            try:
                move()
                refused.append(False)
            except (Refusal, Rejected):
                refused.append(True)
        assert refused[0] == refused[1], command
        assert [(o.id, o.price, o.quantity, o.visible, o.case) for o in self.session.book] == self.referee.book(), (
            command
        )
        trades = [(t.buy_order, t.sell_order, t.price, t.quantity) for t in self.session.tape.trades]
        assert trades == self.referee.trades, command


class BilateralMatch(Match):
    """Each pair is barred, limited or free, and each day's trades use up its limit."""

    def __init__(self, random):
        super().__init__(random)
        self.session = Session(opening(limits=LIMITS, **BILATERAL))
        self.referee = Referee(TICK, FLOOR, CEILING, reduction_keeps_priority=True)
        pairs = [frozenset({one, other}) for one in range(1, 9) for other in range(1, one)]
        self.limits = {pair: random.choice([0, 0, 3, 10, 25]) for pair in pairs if random.random() < 0.6}
        self.session.apply(0, commands.Advance())

    def traded(self):
        traded = Counter()
        for trade in self.session.tape.trades:
            traded[frozenset({trade.buyer, trade.seller})] += trade.quantity
        return traded

    def credit(self, owner):
        traded = self.traded()
        return {min(pair - {owner}): limit - traded[pair] for pair, limit in self.limits.items() if owner in pair}

    def validity(self, order):
        if self.random.random() < (0.4 if order.type == "limit" else 0.95):
            return "session"
        order.until = self.referee.day + self.random.choice([-1, 0, 1, 1, 2, 3, 4, 30, 31])
        return str(FIRST_DAY + timedelta(days=order.until))

    def next_day(self, days_later):
        self.session.apply(0, commands.Advance())
        day = self.session.day + timedelta(days=days_later)
        self.session = Session(opening(self.session.carry_over(), limits=LIMITS, day=day, **BILATERAL))
        self.both(commands.Advance(), self.referee.next_day, days_later)


@settings(max_examples=60)
@given(st.randoms(use_true_random=True), st.lists(st.sampled_from([1, 1, 3]), min_size=1, max_size=3))
def test_days_of_screened_trading(random, gaps):
    match = BilateralMatch(random)
    for days_later in gaps:
        match.play(40, ["limit"] * 5 + ["minvol", "aon", *TYPES])
        traded = match.traded()
        assert all(traded[pair] <= limit for pair, limit in match.limits.items())
        match.next_day(days_later)


@settings(max_examples=60)
@given(st.randoms(use_true_random=True), st.integers(1, 8))
def test_every_line_shown_as_tradable_trades_when_taken_in_turn(random, owner):
    match = BilateralMatch(random)
    match.play(40, ["limit", "limit", "aon"])
    session = match.session
    session.apply(0, commands.Withdraw([order.id for order in session.book if order.owner == owner], "test"))
    for order, quantity in tradable(session.book.sells, owner, match.credit(owner)):
        take = commands.Place(999, owner, "", True, quantity, order.price, "fok", credit=match.credit(owner))
        trades = session.apply(0, take).trades
        assert [(trade.sell_order, trade.quantity) for trade in trades] == [(order.id, quantity)]
    assert tradable(session.book.sells, owner, match.credit(owner)) == []


@settings(max_examples=150)
@given(st.randoms(use_true_random=True), st.integers(0, 30), st.integers(0, 70))
def test_a_day_of_every_order_type(random, auction_moves, continuous_moves):
    match = Match(random)
    match.both(commands.Advance(), match.referee.open_auction)
    match.play(auction_moves, ["limit"] * 30 + list(TYPES))
    match.both(commands.Advance(), match.referee.match_auction)
    match.both(commands.Advance(), lambda: None)
    match.play(continuous_moves, ["limit", "iceberg", "aon", *TYPES])
    closing_auction = [Step(0, "auction"), Step(0, "match"), Step(0, "close")]
    match.both(commands.Reschedule(closing_auction), lambda: None)
    match.both(commands.Advance(), match.referee.open_auction)
    match.play(auction_moves // 2, ["limit"])
    match.both(commands.Advance(), match.referee.match_auction)
