"""A throwaway instance in the continuous market, with agents who send it orders."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from decimal import Decimal
from itertools import count, cycle, islice
from random import Random

from django.db import connection
from stdnum.eu import eic

from agents.access import Actor, actor_for
from agents.admission import take_over
from agents.details import AgentDetails
from agents.models import Agent, AgentRole, Membership
from benchmarks.measuring import rate
from common import clock
from common.errors import Refused
from common.models import Instance, User
from trading import order_entry
from trading.order_requests import OrderRequest
from trading.sessions import run_due_steps
from trading.units import MICROSECOND

PRODUCT = "GMES 2702"
START = clock.at(date(2026, 11, 3), time(10))
INSERT_ROW = "INSERT INTO bench_row (note) VALUES (%s)"


def example_eics() -> Iterator[str]:
    for number in count(1):
        stem = f"21XBENCH{number:07}"
        if (check := eic.calc_check_digit(stem)) != "-":
            yield stem + check


def example_details() -> Iterator[AgentDetails]:
    address = ("Calle Ficticia, 1", "28001", "Madrid", "Madrid", "ES", "office@agent.example")
    return (AgentDetails(f"Example {code}, S.A.", code, "ESB00000000", *address) for code in example_eics())


def example_agents(how_many: int) -> list[Agent]:
    return [take_over(None, each, ["futures"], date(2020, 1, 1)) for each in islice(example_details(), how_many)]


class Trader:
    """Only buys or only sells, so that no order is refused as a self-match. About one order in four trades at once."""

    def __init__(self, agent: Agent, side: str) -> None:
        self.agent = agent
        self.user = User.objects.create_user(agent.eic)
        Membership.objects.create(user=self.user, agent=agent, roles=[AgentRole.TRADER])
        self.actor: Actor = actor_for(self.user, agent)
        self.requests = self._requests(side, Random(agent.eic))

    @staticmethod
    def _requests(side: str, random: Random) -> Iterator[OrderRequest]:
        for number in count(1):
            ticks = -20 if random.random() < 0.15 else random.randint(1, 20)
            price = Decimal(3000 + (-ticks if side == "buy" else ticks)) / 100
            yield OrderRequest(f"order-{number:08}", PRODUCT, side, random.randint(1, 100), price)


def open_market(traders: int) -> list[Trader]:
    Instance.objects.update(clock_offset_microseconds=(START - datetime.now(UTC)) // MICROSECOND)
    run_due_steps()
    key = "bigserial" if connection.vendor == "postgresql" else "integer"
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE bench_row (id {key} PRIMARY KEY, note text)")
    return [Trader(agent, side) for agent, side in zip(example_agents(traders), cycle(["buy", "sell"]))]


def order_rate(traders: list[Trader], orders: int, batch: int) -> float:
    batches = [(each.actor, list(islice(each.requests, batch))) for each in islice(cycle(traders), orders // batch)]

    def work() -> int:
        for actor, requests in batches:
            for result in order_entry.place_batch(actor, requests):
                if isinstance(result, Refused):
                    raise result
        return orders

    return rate(work)


def bare_commit_rate(rows: int = 3_000) -> float:
    def work() -> int:
        with connection.cursor() as cursor:
            for _row in range(rows):
                cursor.execute(INSERT_ROW, ["an order"])
        return rows

    return rate(work)
