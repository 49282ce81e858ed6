"""The same flow through other matching engines. A modification is a withdrawal and a new order, as it is for us."""

from collections.abc import Callable
from typing import Any

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

from benchmarks.flow import Flow, Message
from benchmarks.measuring import rate
from trading.engine import commands

# Order, whether an earlier one is withdrawn, whether it buys, price, and quantity (none for a withdrawal alone).
Plain = tuple[int, bool, bool, int, int]


def lightmatchingengine_rate(flow: Flow) -> float:
    engine = LightMatchingEngine()
    ids: dict[int, int] = {}
    executions: list[Any] = []

    def play(messages: list[Plain]) -> int:
        for number, withdraws, buy, price, quantity in messages:
            if withdraws:
                engine.cancel_order(ids[number], "X")
            if quantity:
                order, trades = engine.add_order("X", price, quantity, Side.BUY if buy else Side.SELL)
                ids[number] = order.order_id
                if trades:
                    executions.extend(trades)
        return len(messages)

    speed = _timed(flow, play)
    # It reports each trade for both sides.
    quantity, value = sum(e.trade_qty for e in executions), sum(e.trade_qty * e.trade_price for e in executions)
    _check(flow, quantity // 2, value // 2)
    return speed


def liquibook_rate(flow: Flow) -> float | None:
    """None where its binding, which is built for few platforms, is not installed."""
    try:
        import liquibook
    except ImportError:
        return None
    fills: list[tuple[int, int]] = []

    class Recorder(liquibook.OrderListener):
        def on_fill(self, _order: Any, _matched: Any, quantity: int, price: int) -> None:
            fills.append((quantity, price))

        def on_accept(self, _order: Any) -> None:
            pass

        on_cancel = on_accept

    def speed_of(book: Any) -> float:
        current: dict[int, Any] = {}

        def play(messages: list[Plain]) -> int:
            for number, withdraws, buy, price, quantity in messages:
                if withdraws:
                    book.cancel(current[number])
                if quantity:
                    order = current[number] = liquibook.SimpleOrder(buy, price, quantity)
                    book.add(order)
            return len(messages)

        return _timed(flow, play)

    # Calls back into Python would slow it, so its trades are checked in a run of their own.
    watched, recorder = liquibook.DepthOrderBook(), Recorder()
    watched.set_order_listener(recorder)
    speed_of(watched)
    _check(flow, sum(quantity for quantity, _price in fills), sum(quantity * price for quantity, price in fills))
    return speed_of(liquibook.DepthOrderBook())


def _timed(flow: Flow, play: Callable[[list[Plain]], int]) -> float:
    sides = {each.order: each.buy for each in flow.resting + flow.timed if isinstance(each, commands.Place)}

    def plain(message: Message) -> Plain:
        if isinstance(message, commands.Cancel):
            return message.order, True, False, 0, 0
        modifies = isinstance(message, commands.Modify)
        return message.order, modifies, sides[message.order], message.price or 0, message.quantity or 0

    play([plain(message) for message in flow.resting])
    timed = [plain(message) for message in flow.timed]
    return rate(lambda: play(timed))


def _check(flow: Flow, quantity: int, value: int) -> None:
    if (quantity, value) != flow.traded:
        raise AssertionError(f"The engines disagree: {quantity} for {value}, against our {flow.traded}")
