"""This database's mode and operator."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from common import sql
from common.errors import Refused
from common.models import Instance, Operator


class InstanceState(NamedTuple):
    mode: str
    clock_offset_microseconds: int
    revision: int


def read_state() -> InstanceState:
    # Plain SQL: every order and every reading of the clock comes through here.
    return InstanceState(*sql.fetch("SELECT mode, clock_offset_microseconds, revision FROM common_instance")[0])


def is_test() -> bool:
    return read_state().mode == Instance.Mode.TEST


def require_operator() -> Operator:
    operator = Operator.objects.first()
    if operator is None:
        raise Refused("no_operator", _("The operator's name, VAT number and address have not been entered yet."))
    return operator
