"""A statement that pays the past invoices but one, with a transfer that nobody can place."""

from datetime import datetime, timedelta
from decimal import Decimal

from common import clock
from invoicing.arrears import reminders
from invoicing.payments.balances import with_balance
from invoicing.payments.matching import Matcher
from invoicing.statements import camt053, storing
from invoicing.statements.parsed import Entry, ParsedStatement


def seed(start: datetime) -> None:
    with clock.held_at(start):
        yesterday = clock.today() - timedelta(days=1)
        due = with_balance().filter(overdue__gt=0).select_related("agent").order_by("due_date", "pk")
        if not (invoices := list(due)):
            return
        *paid, late = invoices
        entries = [Entry(each.due_date, each.outstanding, f"Invoice {each}", each.agent.name[:140]) for each in paid]
        entries.append(Entry(yesterday, Decimal("250.00"), "Services", "Example Holdings, S.L."))
        closing = sum((entry.amount for entry in entries), Decimal(0))
        first_day = invoices[0].issue_date
        parsed = ParsedStatement(camt053.LAYOUT, late.iban, first_day, yesterday, Decimal(0), closing, entries)
        _statement, movements = storing.store(parsed, "example.xml")
        matcher = Matcher(None)
        for movement in movements:
            matcher.match(movement)
        reminders.send_due()
