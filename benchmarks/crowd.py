"""Agents' programs and trading screens on one event loop, with just enough HTTP to leave the CPU to the server."""

import asyncio
import math
import time
from collections import deque
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count
from random import Random
from typing import Any, NamedTuple
from urllib.parse import urlencode

import msgspec

from mibgas_site.processes.child import HOST

ANSWER_SECONDS = 60
POLL_SECONDS = 1
# An agent withdraws its oldest beyond these, so the books keep their depth and the last minute's work is the first's.
RESTING_ORDERS = 10
MIDDLE_PRICE = Decimal(30)
TICK = Decimal("0.01")


class Timing(NamedTuple):
    ended_at: float
    seconds: float


class Tick(msgspec.Struct):
    seen: str | None = None


class Connection:
    def __init__(self, port: int, credentials: str, timings: list[Timing]) -> None:
        self._port, self._timings = port, timings
        self._headers = f"Host: {HOST}\r\n{credentials}\r\nContent-Type: application/json\r\n"

    async def __aenter__(self) -> "Connection":
        self._reader, self._writer = await asyncio.open_connection(HOST, self._port)
        return self

    async def __aexit__(self, *error: object) -> None:
        self._writer.close()

    async def ask(self, method: str, path: str, fields: Any = None, harmless: bytes | None = None) -> bytes:
        """Any answer but a success, or a refusal whose code is `harmless`, is an error."""
        body = b"" if fields is None else msgspec.json.encode(fields)
        head = f"{method} {path} HTTP/1.1\r\n{self._headers}Content-Length: {len(body)}\r\n\r\n"
        sent = time.monotonic()
        self._writer.write(head.encode() + body)
        async with asyncio.timeout(ANSWER_SECONDS):
            headers = (await self._reader.readuntil(b"\r\n\r\n")).lower()
            length = headers.partition(b"\r\ncontent-length:")[2].partition(b"\r\n")[0]
            answer = await self._reader.readexactly(int(length or 0))
        status, now = int(headers.split(maxsplit=2)[1]), time.monotonic()
        if status >= 300 and not (harmless and harmless in answer):
            raise RuntimeError(f"{method} {path} answered {status}: {answer[:300]!r}")
        self._timings.append(Timing(now, now - sent))
        return answer


@dataclass
class Crowd:
    port: int
    products: list[str]
    until: float = math.inf
    orders: list[Timing] = field(default_factory=list)
    polls: list[Timing] = field(default_factory=list)

    async def trade(self, token: str, side: str, random: Random) -> None:
        """Sends its next order or withdrawal as soon as it has the last one's answer. One side, so no self-match."""
        resting: deque[int] = deque()
        refs = count(1)
        async with Connection(self.port, f"Authorization: Token {token}", self.orders) as api:
            while time.monotonic() < self.until:
                if len(resting) > RESTING_ORDERS:
                    await api.ask("DELETE", f"/api/v1/orders/{resting.popleft()}/", harmless=b'"order_not_open"')
                    continue
                ticks = -20 if random.random() < 0.15 else random.randint(1, 20)
                order = {
                    "ref": f"order-{next(refs):08}",
                    "product": random.choice(self.products),
                    "side": side,
                    "quantity": random.randint(1, 100),
                    "price": MIDDLE_PRICE + TICK * (-ticks if side == "buy" else ticks),
                }
                resting.append(msgspec.json.decode(await api.ask("POST", "/api/v1/orders/", order))["id"])

    async def watch(self, cookie: str, eic: str, random: Random) -> None:
        """As static/js/trading/screen.js: one poll at a time, which names the parts that the screen already has."""
        query = {"product": random.choice(self.products), "seen": "", "for": eic}
        await asyncio.sleep(random.random() * POLL_SECONDS)
        async with Connection(self.port, f"Cookie: {cookie}", self.polls) as portal:
            while (started := time.monotonic()) < self.until:
                answer = await portal.ask("GET", f"/portal/trading/tick/?{urlencode(query)}")
                query["seen"] = msgspec.json.decode(answer, type=Tick).seen or query["seen"]
                await asyncio.sleep(started + POLL_SECONDS - time.monotonic())
