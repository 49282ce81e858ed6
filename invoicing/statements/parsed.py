"""A statement as either format gives it."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from common.errors import BadInput


@dataclass
class Entry:
    booked_on: date
    amount: Decimal
    text: str = ""
    payer: str = ""
    payer_account: str = ""
    bank_reference: str = ""
    is_return: bool = False


@dataclass
class ParsedStatement:
    layout: str
    account: str
    first_day: date
    last_day: date
    opening: Decimal | None
    closing: Decimal | None = None
    entries: list[Entry] = field(default_factory=list)

    def check_balances(self) -> None:
        if self.opening is None or self.closing is None:
            return
        if (reached := self.opening + sum(entry.amount for entry in self.entries)) != self.closing:
            detail = _("Account %(account)s: the movements lead to %(reached)s, but the closing balance is %(stated)s.")
            raise BadInput(detail % {"account": self.account, "reached": reached, "stated": self.closing})


def tidy(text: str) -> str:
    composed = unicodedata.normalize("NFC", text)
    return " ".join("".join(each if each.isprintable() else " " for each in composed).split())
