"""50 agents trade on 20 books for five minutes while 200 screens poll: the last minute's rate against the first's.

Agents send as fast as they are answered, so the rate is what the instance can do; a withdrawal counts as an order.
BENCH_SOAK_SECONDS sets another length, and the first and last fifths are then compared.
"""

import asyncio
import os
import time
from itertools import cycle, islice
from random import Random
from typing import Any

from django.conf import settings
from django.db import connection
from django.test import Client

from agents.tokens import issue_token
from benchmarks.crowd import Crowd, Timing
from benchmarks.market import START, Trader, open_market
from benchmarks.measuring import Measurement
from benchmarks.whole_instance import Served, require_clean_audit, served
from products.switching.running import running_listings
from trading.models import Trade

AGENTS, BOOKS, SCREENS = 50, 20, 200
SECONDS = 300
# Not measured: caches and books fill. It lasts longer if the screens' first, whole answers need it.
WARM_UP_SHARE = 0.1
# After this the trading screen gives up a poll and shows that it is offline.
SCREENS_PATIENCE_SECONDS = 3


def measure() -> Measurement:
    seconds = float(os.environ.get("BENCH_SOAK_SECONDS") or SECONDS)
    traders = open_market(AGENTS)
    tokens = [issue_token(None, each.user, each.agent) for each in traders]
    screens = [(_session_cookie(each), each.agent.eic) for each in islice(cycle(traders), SCREENS)]
    products = [each.code for each in running_listings(START.date()) if each.order_book][:BOOKS]
    connection.close()
    with served() as instance:
        result = asyncio.run(_soak(instance, products, tokens, screens, seconds))
    require_clean_audit()
    result.notes |= {"trades": Trade.objects.count(), "database": connection.vendor}
    return result


def _session_cookie(trader: Trader) -> str:
    browser = Client()
    browser.force_login(trader.user)
    return f"{settings.SESSION_COOKIE_NAME}={browser.cookies[settings.SESSION_COOKIE_NAME].value}"


async def _soak(
    instance: Served, products: list[str], tokens: list[str], screens: list[tuple[str, str]], seconds: float
) -> Measurement:
    launched, cpu_before = time.monotonic(), time.process_time()
    crowd, window = Crowd(instance.port, products), seconds / 5
    memory = []
    async with asyncio.TaskGroup() as group:
        for number, (token, side) in enumerate(zip(tokens, cycle(["buy", "sell"]))):
            group.create_task(crowd.trade(token, side, Random(number)))
        for number, (cookie, eic) in enumerate(screens):
            group.create_task(crowd.watch(cookie, eic, Random(number)))
        while (start := time.monotonic()) < launched + WARM_UP_SHARE * seconds or len(crowd.polls) < SCREENS:
            await asyncio.sleep(0.1)
        crowd.until = end = start + seconds
        for moment in (start + window, end):
            await asyncio.sleep(moment - time.monotonic())
            memory.append(await asyncio.to_thread(instance.memory_mb))

    if (counted := instance.orders_counted()) != len(crowd.orders):
        raise RuntimeError(f"{len(crowd.orders)} orders were answered, but the metrics count {counted}")
    rates = [len(_waits(crowd.orders, start + n * window, start + (n + 1) * window)) / window for n in range(5)]
    first, last = rates[0], rates[-1]
    orders, polls = _waits(crowd.orders, start, end), _waits(crowd.polls, start, end)
    if not (first and polls):
        raise RuntimeError(f"Too little was answered to measure: {len(orders)} orders and {len(polls)} polls")
    notes: dict[str, Any] = {
        "seconds": seconds,
        "rate_in_each_fifth": [round(each) for each in rates],
        "first_memory_mb": memory[0],
        "last_memory_mb": memory[1],
        **{f"p{percent}_ms": _percentile_ms(orders, percent) for percent in (50, 95, 99)},
        "polls_a_second": round(len(polls) / seconds, 1),
        "poll_p99_ms": _percentile_ms(polls, 99),
        "polls_too_slow_for_a_screen": sum(wait > SCREENS_PATIENCE_SECONDS for wait in polls),
        "generator_cores": round((time.process_time() - cpu_before) / (time.monotonic() - launched), 2),
    }
    return Measurement(last, first, "orders/s", target=0.9, notes=notes)


def _waits(timings: list[Timing], start: float, end: float) -> list[float]:
    return sorted(each.seconds for each in timings if start <= each.ended_at < end)


def _percentile_ms(waits: list[float], percent: int) -> float:
    return round(1000 * waits[len(waits) * percent // 100], 1)
