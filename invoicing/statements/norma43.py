"""Cuaderno 43 of the Spanish banking associations: records of 80 characters, which banks often cut short."""

import re
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from stdnum.es import ccc

from common.errors import BadInput
from invoicing.statements.parsed import Entry, ParsedStatement, tidy

LAYOUT = "Norma 43"
WIDTH = 80
# The final record counts the others in six digits.
MAX_LINES = 1_000_000
# The standard allows five.
MAX_TEXT_RECORDS = 50
EURO = "978"
# The shared concepts “devoluciones e impagados” and “anulaciones”.
RETURN_CONCEPTS = ("14", "98")


def parse(content: bytes) -> list[ParsedStatement]:
    reader = _Reader()
    for number, record in enumerate(_records(content), start=1):
        try:
            if record.strip():
                reader.read(record.rstrip().ljust(WIDTH))
        except ValueError as fault:
            raise BadInput(_("Line %(line)d: %(cause)s") % {"line": number, "cause": fault}) from None
    if not reader.ended:
        raise BadInput(_("The file is cut short: it has no final record (88)."))
    return reader.statements


def _records(content: bytes) -> list[str]:
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        # The standard names code page 850, whose Ñ is this byte. Most banks send Latin-1.
        text = content.decode("cp850" if b"\xa5" in content else "latin-1")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise BadInput(_("The file has more than a million lines."))
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a\r\n"))
    return lines if len(lines) > 1 else [lines[0][start : start + WIDTH] for start in range(0, len(lines[0]), WIDTH)]


class _Reader:
    def __init__(self) -> None:
        self.statements: list[ParsedStatement] = []
        self.current: ParsedStatement | None = None
        self.count = 0
        self.text_records = 0
        self.has_file_header = False
        self.ended = False

    def read(self, record: str) -> None:
        code = record[:2]
        if self.ended:
            raise ValueError(_("there is more after the final record."))
        if len(record) > WIDTH:
            raise ValueError(_("a Norma 43 record has at most 80 characters."))
        if code == "00" and not self.count:
            self.has_file_header = True
            return
        if code == "11" and not self.current:
            self.current = _header(record)
        elif code == "22" and self.current:
            self.current.entries.append(_entry(record))
            self.text_records = 0
        elif code in ("23", "24") and self.current and self.current.entries:
            self._add_text(self.current.entries[-1], record[4:] if code == "23" else "")
        elif code == "33" and self.current:
            self.statements.append(_closed(self.current, record))
            self.current = None
        elif code == "88" and self.statements and not self.current:
            if (stated := _number(record[20:26])) not in (self.count, self.count + self.has_file_header):
                detail = _("the file says that it has %(stated)d records, but it has %(found)d.")
                raise ValueError(detail % {"stated": stated, "found": self.count})
            self.ended = True
        else:
            raise ValueError(_("a record that begins with “%s” cannot come here in Norma 43.") % tidy(code))
        self.count += 1

    def _add_text(self, entry: Entry, text: str) -> None:
        self.text_records += 1
        if self.text_records > MAX_TEXT_RECORDS:
            raise ValueError(_("a movement has more than %d further records.") % MAX_TEXT_RECORDS)
        entry.text += text


def _header(record: str) -> ParsedStatement:
    if record[47:50] != EURO:
        raise ValueError(_("the account is not in euros."))
    return ParsedStatement(LAYOUT, _iban(record), _day(record[20:26]), _day(record[26:32]), _signed(record[32:47]))


def _entry(record: str) -> Entry:
    return Entry(
        _day(record[10:16]),
        _signed(record[27:42]),
        text=f"{record[52:].strip().lstrip('0')} ",
        bank_reference=tidy(record[42:52]).lstrip("0"),
        is_return=record[22:24] in RETURN_CONCEPTS,
    )


def _closed(statement: ParsedStatement, record: str) -> ParsedStatement:
    if _iban(record) != statement.account:
        raise ValueError(_("the totals are those of another account."))
    # An amount of zero keeps its sign, and so its side.
    debits = [-entry.amount for entry in statement.entries if entry.amount.is_signed()]
    receipts = [entry.amount for entry in statement.entries if not entry.amount.is_signed()]
    for side, amounts, stated in ((_("debits"), debits, record[20:39]), (_("credits"), receipts, record[39:58])):
        count, total = _number(stated[:5]), _euros(stated[5:])
        if (count, total) != (len(amounts), sum(amounts)):
            detail = _("the totals state %(count)d %(side)s of %(total)s €, but there are %(found)d of %(sum)s €.")
            facts = {"count": count, "side": side, "total": total, "found": len(amounts), "sum": sum(amounts)}
            raise ValueError(detail % facts)
    statement.closing = _signed(record[58:73])
    statement.check_balances()
    for entry in statement.entries:
        entry.text = tidy(entry.text)
    return statement


def _iban(record: str) -> str:
    digits = f"{_number(record[2:20]):018}"
    branch, account = digits[:8], digits[8:]
    return ccc.to_iban(branch + ccc.calc_check_digits(f"{branch}00{account}") + account)


def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ValueError(_("“%s” stands where digits must.") % tidy(text))
    return int(text)


def _euros(text: str) -> Decimal:
    return Decimal(_number(text)).scaleb(-2)


def _signed(text: str) -> Decimal:
    if text[0] not in "12":
        raise ValueError(_("an amount must be marked 1 (debit) or 2 (credit)."))
    return _euros(text[1:]).copy_negate() if text[0] == "1" else _euros(text[1:])


def _day(text: str) -> date:
    try:
        return date(2000 + _number(text[:2]), _number(text[2:4]), _number(text[4:]))
    except ValueError:
        raise ValueError(_("“%s” is not a date.") % tidy(text)) from None
