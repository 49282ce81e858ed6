"""The engine and the referee must agree on every refusal, trade and book."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trading.engine.driver import TYPES, opening
from tests.trading.engine.referee import PlainOrder, Referee, Rejected
from trading.engine import commands
from trading.engine.records import Limits, Refusal, Step
from trading.engine.session import Session

TICK, FLOOR, CEILING = 10, 29_950, 30_050


class Match:
    def __init__(self, random):
        self.random = random
        self.session = Session(opening(limits=Limits(1_000, FLOOR, CEILING)))
        self.referee = Referee(TICK, FLOOR, CEILING)
        self.owners = [0]

    def price(self, buy):
        # Mostly on its own side, so that the book grows deep; now and then out of range.
        return 30_000 + self.random.randint(-3, 6) * (-TICK if buy else TICK)

    def quantity(self):
        return self.random.choice([1, 2, 3, 5, 5, 8, 10, 10, 13, 25, 60])

    def any_order(self):
        resting = self.referee.orders
        if resting and self.random.random() < 0.9:
            return self.random.choice(resting).id
        return self.random.randrange(len(self.owners))

    def place(self, types):
        random = self.random
        kind, buy = random.choice(types), random.random() < 0.5
        order = PlainOrder(len(self.owners), random.randint(1, 8), buy, self.quantity(), self.price(buy), kind)
        order.validity = random.choice(["session"] * 12 + ["auction", "carry"])
        self.owners.append(order.owner)
        target = shown_id = None
        if kind == "market":
            order.price = None
        elif kind == "iceberg":
            order.peak, order.step = random.randint(1, 6), random.choice([0, 0, TICK, 2 * TICK])
        elif kind == "fok" and random.random() < 0.5 and (chosen := self.referee.find(self.any_order())):
            order.buy, order.price, order.quantity = not chosen.buy, chosen.price, chosen.quantity
            order.quantity += random.random() < 0.1
            target, shown_id = chosen.id, self.session.book.orders[chosen.id].priority
        terms = {
            name: getattr(order, name) for name in ("buy", "quantity", "price", "type", "validity", "peak", "step")
        }
        self.both(
            commands.Place(order.id, order.owner, "", target=shown_id, **terms), self.referee.place, order, target
        )

    def modify(self):
        number, quantity, price = self.any_order(), self.quantity(), self.price(self.random.random() < 0.5)
        command = commands.Modify(number, self.owners[number], quantity, price)
        self.both(command, self.referee.modify, number, quantity, price)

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
        assert [(o.id, o.price, o.quantity, o.visible) for o in self.session.book] == self.referee.book(), command
        trades = [(t.buy_order, t.sell_order, t.price, t.quantity) for t in self.session.tape.trades]
        assert trades == self.referee.trades, command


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
