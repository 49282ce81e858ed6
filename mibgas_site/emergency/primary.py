"""Chooses the server to write to. libpq alone takes the first that allows it, which may be one that was replaced."""

from concurrent.futures import Future, ThreadPoolExecutor, wait

import psycopg

from mibgas_site.emergency import timelines
from mibgas_site.emergency.servers import Server, State, first_line

# For a server that was silent the last time, so that a lost site does not slow every new connection.
SHORT_WAIT_SECONDS = 0.1

Answer = State | str

_silent: set[str] = set()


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
    pool = ThreadPoolExecutor(len(servers))
    asked = [pool.submit(_ask, server) for server in servers]
    pool.shutdown(wait=False)
    wait([future for server, future in zip(servers, asked, strict=True) if str(server) not in _silent])
    wait(asked, SHORT_WAIT_SECONDS if any(is_current(_so_far(future)) for future in asked) else None)
    return [_so_far(future) for future in asked]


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
        _silent.add(str(server))
        return first_line(error)
    _silent.discard(str(server))
    if not state.is_standby:
        timelines.remember(state)
    return state


def _so_far(future: Future[Answer]) -> Answer:
    return future.result() if future.done() else "still silent"
