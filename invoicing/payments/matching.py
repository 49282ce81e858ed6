"""Assigning movements without a person: by reference, then by payer and amount. Whatever is in doubt waits."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from itertools import combinations
from typing import Any

from django.db.models import Q

from agents.applications import checklist, fee
from agents.models import Agent
from common.errors import Refused
from common.models import User
from invoicing.models import Invoice
from invoicing.payments import operations
from invoicing.payments.balances import standing_allocations, with_balance
from invoicing.payments.models import Movement

# Banks drop or replace the hyphen, and break lines anywhere.
_NUMBER = re.compile(r"([A-Z])(20[0-9]{2})[-/._]?([0-9]{6})")
_LEGAL_FORM = re.compile(r" (S ?A ?U?|S ?L ?U?|S ?A ?S|S ?P ?A|S ?R ?L|B ?V|N ?V|AG|GMBH|LTD|LIMITED|LDA|PLC) $")
SHORTEST_NAME = 6
MOST_INVOICES_TO_COMBINE = 12


def numbers_in(text: str) -> list[str]:
    found = _NUMBER.findall("".join(text.upper().split()))
    return list(dict.fromkeys(f"{letter}{year}-{sequence}" for letter, year, sequence in found))


def invoices_named(movement: Movement) -> list[Any]:
    """With their balances, oldest first. A rectification stands for its original."""
    named = Invoice.objects.filter(number__in=numbers_in(movement.text)).values_list("pk", "original")
    if not (originals := {original or own for own, original in named}):
        return []
    return list(with_balance().filter(pk__in=originals).order_by("due_date", "pk"))


class Matcher:
    def __init__(self, user: User | None) -> None:
        self.user = user
        self.agents = [(agent, _LEGAL_FORM.sub(" ", _words(agent.name))) for agent in Agent.objects.all()]

    def payer_of(self, movement: Movement) -> Agent | None:
        """By account, else by EIC or tax number, else by name; and only if one company fits."""
        text = _words(f"{movement.payer} {movement.text}")
        account = movement.payer_account
        by_account = [agent for agent, _name in self.agents if account and agent.iban == account]
        by_code = [
            agent
            for agent, _name in self.agents
            if any(len(code) >= 8 and _words(code) in text for code in _codes(agent))
        ]
        # Norma 43 has no field for the payer, whose name is somewhere in the text.
        payer = _LEGAL_FORM.sub(" ", _words(movement.payer))
        by_name = [
            agent
            for agent, name in self.agents
            if (name == payer if movement.payer else len(name.strip()) >= SHORTEST_NAME and name in text)
        ]
        return next((found[0] for found in (by_account, by_code, by_name) if len(found) == 1), None)

    def match(self, movement: Movement) -> None:
        # An operation that refuses has written nothing, and the movement waits for a person.
        with suppress(Refused):
            if movement.amount > 0 and not movement.is_return:
                self._match_credit(movement)
            elif movement.amount < 0 and movement.is_return:
                self._match_return(movement)

    def _match_credit(self, movement: Movement) -> None:
        named, payer = invoices_named(movement), self.payer_of(movement)
        agents = {invoice.agent_id for invoice in named} | ({payer.pk} if payer else set())
        if len(agents) != 1:
            return
        agent = payer or named[0].agent
        if entries := operations.entries_like(movement).filter(allocations__agent=agent):
            same = entries.filter(allocations__invoice__in=[each.pk for each in named]) if named else entries
            if entry := same.last():
                operations.pair_with_entry(self.user, movement, entry)
        elif self._is_registration_fee(movement, agent):
            operations.pay_registration(self.user, movement, agent)
        elif payable := [each for each in named if each.outstanding > 0 or not each.is_prepaid]:
            operations.assign(self.user, movement, spread(movement.amount, payable))
        elif invoices := _only_invoices_worth(movement, agent):
            operations.assign(self.user, movement, {each: each.outstanding for each in invoices})

    def _is_registration_fee(self, movement: Movement, agent: Agent) -> bool:
        if recorded := operations.fees_without_movement().filter(agent=agent).first():
            near = abs(recorded.paid_on - movement.booked_on) <= operations.BOOKING_LAG
            return near and recorded.amount == movement.amount
        application = operations.open_application(agent) if checklist.owes_fee(agent) else None
        quote = fee.quote(application, movement.booked_on) if application else None
        return quote is not None and quote.total == movement.amount

    def _match_return(self, debit: Movement) -> None:
        if named := invoices_named(debit):
            paid = Q(invoice__in=[each.pk for each in named])
        elif payer := self.payer_of(debit):
            paid = Q(agent=payer)
        else:
            return
        assigned = standing_allocations().filter(paid).values("movement")
        payments = list(operations.returnable_by(debit).filter(amount=-debit.amount, pk__in=assigned))
        if len(payments) == 1:
            operations.record_return(self.user, debit, payments[0])


def spread(amount: Decimal, invoices: list[Any]) -> dict[Invoice, Decimal]:
    """Each in turn gets what it owes. The last also gets any excess, which becomes its credit."""
    shares = {}
    for invoice in invoices:
        share = amount if invoice is invoices[-1] else min(amount, invoice.outstanding)
        if share > 0:
            shares[invoice] = share
            amount -= share
    return shares


def _only_invoices_worth(movement: Movement, agent: Agent) -> list[Any]:
    issued = agent.invoices.filter(issue_date__lte=movement.booked_on)
    owing = list(with_balance(issued).filter(outstanding__gt=0).order_by("due_date", "pk"))
    # A fixed fee makes equal invoices common: the oldest is paid first.
    if exact := [each for each in owing if each.outstanding == movement.amount]:
        return exact[:1]
    sizes = range(2, len(owing) + 1) if len(owing) <= MOST_INVOICES_TO_COMBINE else [len(owing)]
    groups = (group for size in sizes for group in combinations(owing, size))
    fitting = [group for group in groups if sum(each.outstanding for each in group) == movement.amount]
    return list(fitting[0]) if len(fitting) == 1 else []


def _codes(agent: Agent) -> list[str]:
    return [agent.eic or "", agent.vat_id, agent.vat_id.removeprefix(agent.country)]


def _words(text: str) -> str:
    """Capitals without accents or punctuation, with a space at each end, so that only whole words match."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().upper()
    return f" {' '.join(re.findall('[A-Z0-9]+', plain))} "
