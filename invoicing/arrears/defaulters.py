"""Disqualification for two unpaid invoices (rules 6.2.7 and 2.4, point 6), and its lifting."""

from collections import defaultdict
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from agents.disqualification import operations
from agents.disqualification.models import Cause, Disqualification
from agents.models import Agent
from common import audit, clock, four_eyes
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from invoicing.arrears.lateness import is_proven, overdue_fees
from invoicing.arrears.models import ArrearsPolicy

PERMISSION = "invoicing.pursue_arrears"
KEY = "unpaid_invoices"
UNPAID_LIMIT = 2


def candidates() -> dict[Agent, list[Any]]:
    """Agents that are not yet disqualified for it, each with its unpaid invoices."""
    barred = operations.unlifted().filter(key=KEY).values("agent")
    unpaid = defaultdict(list)
    for invoice in overdue_fees().filter(agent__status=Agent.Status.ADMITTED).exclude(agent__in=barred):
        unpaid[invoice.agent].append(invoice)
    return {agent: invoices for agent, invoices in unpaid.items() if len(invoices) >= UNPAID_LIMIT}


def confirm(user: User, agent: Agent) -> bool:
    """True if it has taken effect, False if it waits for a second person."""
    return _confirmed.submit(user, agent, f"{agent}. {_grounds(agent)}")


@four_eyes.guarded("agent.disqualify_for_arrears", permission=PERMISSION)
def _confirmed(user: User | None, agent: Agent) -> None:
    _disqualify(user, agent)


def disqualify_due() -> None:
    if not ArrearsPolicy.current().automatic_disqualification:
        return
    for agent, invoices in candidates().items():
        proven = list(filter(is_proven, invoices))
        if len(proven) >= UNPAID_LIMIT and not _is_reprieved(agent, proven):
            # It has paid since the list was made.
            with suppress(Refused):
                _disqualify(None, agent)


def lift_if_cleared(agent_id: int) -> None:
    standing = operations.unlifted().filter(agent=agent_id, key=KEY).first()
    if standing and overdue_fees().filter(agent=agent_id).count() < UNPAID_LIMIT:
        operations.lift_by_key(None, standing.agent, KEY, _("Fewer than two invoices are unpaid."))


@back_office_transaction()
def set_policy(user: User | None, *, automatic_penalty: bool, automatic_disqualification: bool) -> None:
    chosen = {"automatic_penalty": automatic_penalty, "automatic_disqualification": automatic_disqualification}
    ArrearsPolicy.objects.update_or_create(pk=1, defaults=chosen)
    audit.record(user, "arrears.policy_set", **chosen)


@back_office_transaction()
def _disqualify(user: User | None, agent: Agent) -> None:
    operations.disqualify(user, agent, Cause.UNPAID_INVOICES, _grounds(agent), key=KEY)


def _grounds(agent: Agent) -> str:
    numbers = [invoice.number for invoice in overdue_fees().filter(agent=agent)]
    if len(numbers) < UNPAID_LIMIT:
        raise Refused("not_in_default", _("%s has fewer than two unpaid invoices.") % agent, status=409)
    return _("Invoices %s are past due and not paid in full.") % ", ".join(numbers)


def _is_reprieved(agent: Agent, unpaid: list[Any]) -> bool:
    """Staff have lifted it by hand, and no further invoice has fallen due since."""
    last = Disqualification.objects.filter(agent=agent, key=KEY).order_by("pk").last()
    if last is None or last.lifted_by_id is None or last.lifted_at is None:
        return False
    return max(invoice.due_date for invoice in unpaid) < clock.day_of(last.lifted_at)
