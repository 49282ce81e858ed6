"""Database connections are kept for ever, so one that a restart of PostgreSQL has ended must be noticed."""

import select
from typing import Any

from django.db import connection


def drop_if_ended(**signal: Any) -> None:
    """Call it before a request or a job, which then connects anew instead of failing.

    Django's `CONN_HEALTH_CHECKS` would cost every order a round trip. An idle connection has nothing to read unless
    the server has hung up, and looking costs next to nothing.
    """
    held = connection.connection
    if connection.vendor != "postgresql" or held is None or connection.in_atomic_block:
        return
    if (held.closed or _has_input(held.fileno())) and not connection.is_usable():
        connection.close()


def _has_input(descriptor: int) -> bool:
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    return bool(poll.poll(0))
