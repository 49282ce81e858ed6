"""Chooses the server to write to. libpq alone takes the first that allows it, which may be one that was replaced."""

from concurrent.futures import ThreadPoolExecutor

import psycopg

from mibgas_site.emergency import timelines
from mibgas_site.emergency.servers import Server, State, first_line

Answer = State | str


def find_primary(servers: list[Server]) -> Server:
    answers = survey(servers)
    latest = max((answer.timeline for answer in answers if isinstance(answer, State)), default=0)
    for server, answer in zip(servers, answers, strict=True):
        if isinstance(answer, State) and answer.timeline == latest and is_current(answer):
            return server
    found = "; ".join(f"{server} {described(answer)}" for server, answer in zip(servers, answers, strict=True))
    raise psycopg.OperationalError(f"No server takes writes: {found}")


def survey(servers: list[Server]) -> list[Answer]:
    """Each server's state, or why it gave none. Every primary that answers is remembered."""
    with ThreadPoolExecutor(len(servers)) as pool:
        return list(pool.map(_ask, servers))


def is_current(answer: Answer) -> bool:
    return isinstance(answer, State) and answer.takes_writes and not timelines.is_replaced(answer)


def described(answer: Answer) -> str:
    if isinstance(answer, str):
        return f"does not answer ({answer})"
    if answer.is_standby:
        return "is a standby"
    if timelines.is_replaced(answer):
        return "was replaced, and is fenced" if answer.read_only else "was replaced, and is not fenced yet"
    return "is read-only, as during a switch-over" if answer.read_only else "is the primary"


def _ask(server: Server) -> Answer:
    try:
        state = server.state()
    except psycopg.OperationalError as error:
        return first_line(error)
    if not state.is_standby:
        timelines.remember(state)
    return state
