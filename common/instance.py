"""This database's mode and operator."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from django.db import connection
from django.utils.translation import gettext as _

from common import sql
from common.errors import Refused
from common.models import Instance, Operator

# A transaction that has changed reference data has a revision of its own: see `common.triggers`.
OWN_OR_STORED_REVISION = "coalesce(nullif(current_setting('mibgas.revision', true), '')::bigint, revision)"


class InstanceState(NamedTuple):
    mode: str
    clock_offset_microseconds: int
    revision: int


_held: ContextVar[InstanceState | None] = ContextVar("held_state", default=None)


@contextmanager
def state_held() -> Iterator[None]:
    """Within it, `read_state` repeats one answer. The clock still runs."""
    token = _held.set(read_state())
    try:
        yield
    finally:
        _held.reset(token)


def read_state() -> InstanceState:
    if held := _held.get():
        return held
    # Plain SQL: every order and every reading of the clock comes through here.
    revision = OWN_OR_STORED_REVISION if connection.vendor == "postgresql" else "revision"
    return InstanceState(*sql.fetch(f"SELECT mode, clock_offset_microseconds, {revision} FROM common_instance")[0])


def is_test() -> bool:
    return read_state().mode == Instance.Mode.TEST


def require_operator() -> Operator:
    operator = Operator.objects.first()
    if operator is None:
        raise Refused("no_operator", _("The operator's name, VAT number and address have not been entered yet."))
    return operator
