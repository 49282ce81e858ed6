"""Storing a statement, less what earlier ones have already told."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from django.utils.translation import gettext as _

from common import clock
from common.errors import BadInput
from invoicing.models import BankAccount
from invoicing.payments.models import Movement, Statement
from invoicing.statements.parsed import Entry, ParsedStatement


def store(parsed: ParsedStatement, file_name: str) -> tuple[Statement | None, list[Movement]]:
    """The statement, unless it is known, and its new movements. The caller holds the lock."""
    digest = hashlib.sha256(repr(parsed).encode()).hexdigest()
    if Statement.objects.filter(digest=digest).exists():
        return None, []
    today = clock.today()
    if future := [entry.booked_on for entry in parsed.entries if entry.booked_on > today]:
        raise BadInput(_("A movement is booked on %s, which has not come yet.") % future[0])
    entries = list(_new_entries(parsed))
    statement = Statement.objects.create(
        account=parsed.account,
        first_day=parsed.first_day,
        last_day=parsed.last_day,
        closing_balance=parsed.closing,
        file_name=file_name[:255],
        layout=parsed.layout,
        digest=digest,
        imported_at=clock.now(),
    )
    return statement, Movement.objects.bulk_create(Movement(statement=statement, **asdict(each)) for each in entries)


def doubts_about(parsed: ParsedStatement) -> Iterator[str]:
    if not BankAccount.objects.filter(iban=parsed.account).exists():
        yield _("%s is not one of the accounts to be credited.") % parsed.account
    if parsed.opening is None or parsed.closing is None:
        yield _("The opening or closing balance is missing or not in euros, so the balances were not checked.")
        return
    before = Statement.objects.filter(account=parsed.account).first()
    if before and before.last_day < parsed.first_day and before.closing_balance not in (None, parsed.opening):
        detail = _("The last statement closed on %(day)s at %(closed)s €, and this opens at %(opens)s €: a gap.")
        yield detail % {"day": before.last_day, "closed": before.closing_balance, "opens": parsed.opening}


def _new_entries(parsed: ParsedStatement) -> Iterator[Entry]:
    """Equal movements are counted: a file with two, of which one is known, adds one."""
    days = sorted({entry.booked_on for entry in parsed.entries})
    if not days:
        return
    stored = Movement.objects.filter(statement__account=parsed.account, booked_on__range=(days[0], days[-1]))
    known = Counter(map(_identity, stored.filter(statement__layout=parsed.layout)))
    # The formats word and group movements differently, so between them only a whole day can be compared.
    other = list(stored.exclude(statement__layout=parsed.layout))
    told_days = {movement.booked_on for movement in other}.intersection(days)
    for day in sorted(told_days):
        told = sum(each.amount for each in other if each.booked_on == day)
        if told != sum(each.amount for each in parsed.entries if each.booked_on == day):
            raise BadInput(_("%s was imported in the other format with another total. Use that format for it.") % day)
    for entry in parsed.entries:
        if known[_identity(entry)]:
            known[_identity(entry)] -= 1
        elif entry.amount and entry.booked_on not in told_days:
            yield entry


def _identity(movement: Entry | Movement) -> tuple[object, ...]:
    return movement.booked_on, movement.amount, movement.bank_reference, movement.payer, movement.text
