"""Admissions and withdrawals join the stream in the transaction that makes them."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.dispatch import receiver

from agents.applications.signals import agent_admitted
from agents.models import Agent
from agents.withdrawal.models import Withdrawal
from agents.withdrawal.signals import took_effect
from clearing.ccp import items, segments, stream
from clearing.ccp.models import CcpMessage


@receiver(agent_admitted)
def tell_of_admission(agent: Agent, effective_on: date, **kwargs: Any) -> None:
    _tell(kwargs["segments"], CcpMessage.Kind.ADMISSIONS, items.of_agent(agent, admitted_on=effective_on))


@receiver(took_effect)
def tell_of_withdrawal(withdrawal: Withdrawal, **kwargs: Any) -> None:
    item = items.of_agent(withdrawal.agent, withdrawn_on=withdrawal.effective_on)
    _tell(withdrawal.segments, CcpMessage.Kind.WITHDRAWALS, item)


def _tell(concerned: Iterable[str], kind: CcpMessage.Kind, item: items.Item) -> None:
    for link in segments.running_links().filter(segment__in=concerned).select_for_update():
        # Otherwise the list of all agents, with which a link begins, will say it.
        if link.begun:
            stream.append(link, kind, [item])
