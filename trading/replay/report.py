"""The JSON that `replay` prints, in pieces, so that a large result is never held twice."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

import msgspec

from common.money import from_milli, shown_price
from trading.daily_prices import published_figures
from trading.replay.market import ReplayedMarket, SessionResult
from trading.units import from_micros


def pieces(
    market: ReplayedMarket, sessions: Iterable[SessionResult], further: Mapping[str, Iterable[Any]]
) -> Iterator[str]:
    """`further` has the lists that follow the market's own keys."""
    yield '{"sessions": ['
    for place, result in enumerate(sessions):
        yield ",\n" if place else "\n"
        yield from _session(result, market.refs)
    yield f'],\n "rejected": {_json(list(market.rejections))},\n "reasons": {{'
    reasons = market.rejections.items()
    yield from _lines(f'"{row}": {_json({"code": code, "detail": detail})}' for row, (code, detail) in reasons)
    yield "}"
    for key, rows in further.items():
        yield f",\n {_json(key)}: ["
        yield from _lines(map(_json, rows))
        yield "]"
    yield "}\n"


def _session(result: SessionResult, refs: dict[int, str]) -> Iterator[str]:
    tick = result.listing.tick

    @cache
    def price(milli: int) -> str:
        return str(shown_price(from_milli(milli), tick))

    yield f' {{"date": "{result.day}", "product": {_json(result.listing.code)},\n  "trades": ['
    yield from _lines(
        _json(
            {
                "time": from_micros(trade.at).replace(tzinfo=None).isoformat(),
                "phase": "auction" if trade.auction else "continuous",
                "buy": refs[trade.buy_order],
                "sell": refs[trade.sell_order],
                "price": price(trade.price),
                "quantity": trade.quantity,
            }
        )
        for trade in result.trades
    )
    yield '],\n  "book": ['
    yield from _lines(
        _json({"ref": refs[order], "side": "buy" if buy else "sell", "price": price(milli), "quantity": quantity})
        for order, buy, milli, quantity in result.book
    )
    figures = {
        name: shown_price(figure, tick) if isinstance(figure, Decimal) and name != "spread_percent" else figure
        for name, figure in published_figures(result.figures, result.listing).items()
    }
    yield f'],\n  "prices": {_json(figures)}}}'


def _lines(items: Iterable[str]) -> Iterator[str]:
    for place, item in enumerate(items):
        yield f"{',' if place else ''}\n   {item}"


def _json(value: Any) -> str:
    return msgspec.json.encode(value).decode()
