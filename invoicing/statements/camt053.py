"""ISO 20022 bank-to-customer statements. Only booked entries count."""

import re
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _

from common.errors import BadInput
from invoicing.statements.parsed import Entry, ParsedStatement, tidy

LAYOUT = "camt.053"
MAX_DEPTH = 50
MAX_ELEMENTS = 1_000_000
_ROOT = re.compile(r"\{urn:iso:std:iso:20022:tech:xsd:camt\.053\.001\.[0-9]{2}\}Document")
_AMOUNT = re.compile(r"[0-9]{1,13}(\.[0-9]{0,2}0{0,15})?|\.[0-9]{1,2}")
_TEXTS = ("RmtInf/Ustrd", "RmtInf/Strd/CdtrRefInf/Ref", "RmtInf/Strd/RfrdDocInf/Nb", "Refs/EndToEndId", "AddtlTxInf")


class _BoundedTree(TreeBuilder):
    """An element takes many times more memory than its four bytes in the file."""

    depth = count = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        self.count += 1
        if self.depth > MAX_DEPTH:
            raise BadInput(_("The file is nested more than %d levels deep.") % MAX_DEPTH)
        if self.count > MAX_ELEMENTS:
            raise BadInput(_("The file has more than a million elements. Ask the bank for a shorter period."))
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag)


def parse(content: bytes) -> list[ParsedStatement]:
    parser = ElementTree.XMLParser(target=_BoundedTree(), forbid_dtd=True)
    try:
        parser.feed(content)
        root = parser.close()
    except DefusedXmlException:
        raise BadInput(_("The file has a DTD or entities, which no bank statement has.")) from None
    except (ParseError, LookupError, ValueError) as fault:
        raise BadInput(_("The file is not well-formed XML: %s.") % fault) from None
    if not _ROOT.fullmatch(root.tag):
        raise BadInput(_("The file is XML, but not a camt.053 statement."))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    statements = []
    for number, element in enumerate(root.findall("BkToCstmrStmt/Stmt"), start=1):
        try:
            statements.append(_statement(element))
        except ValueError as fault:
            raise BadInput(_("Statement %(number)d: %(cause)s") % {"number": number, "cause": fault}) from None
    if not statements:
        raise BadInput(_("The file holds no statement."))
    return statements


def _statement(element: Element) -> ParsedStatement:
    account = _text(element, "Acct/Id/IBAN", "Acct/Id/Othr/Id").replace(" ", "").upper()
    if not 0 < len(account) <= 34:
        raise ValueError(_("it names no valid account."))
    if _text(element, "Acct/Ccy") not in ("", "EUR"):
        raise ValueError(_("the account is not in euros."))
    entries = []
    for number, entry in enumerate(element.findall("Ntry"), start=1):
        try:
            entries += _entries(entry)
        except ValueError as fault:
            raise ValueError(_("entry %(number)d: %(cause)s") % {"number": number, "cause": fault}) from None
    _check_summary(element)
    balances = {_text(each, "Tp/CdOrPrtry/Cd"): each for each in element.findall("Bal")}
    opening, closing = balances.get("OPBD", balances.get("PRCD")), balances.get("CLBD")
    days = [entry.booked_on for entry in entries]
    days += [_day(each, "Dt/Dt", "Dt/DtTm") for each in (opening, closing) if each is not None]
    if not days:
        raise ValueError(_("it has neither balances nor entries."))
    statement = ParsedStatement(LAYOUT, account, min(days), max(days), _balance(opening), _balance(closing), entries)
    statement.check_balances()
    return statement


def _entries(entry: Element) -> list[Entry]:
    """A batch gives an entry for each transfer, if their amounts are there and add up."""
    status = _text(entry, "Sts/Cd", "Sts")
    if status in ("PDNG", "INFO", "FUTR"):
        return []
    if status != "BOOK":
        raise ValueError(_("its status “%s” is unknown.") % status)
    total, details = _signed(entry), entry.findall("NtryDtls/TxDtls")
    shares = [_share(each, total) for each in details]
    if len(details) > 1 and all(shares) and sum(shares) == total:
        return [_entry(entry, [each], share) for each, share in zip(details, shares, strict=True)]
    return [_entry(entry, details, total)]


def _share(detail: Element, total: Decimal) -> Decimal:
    amounts = [*detail.findall("Amt[@Ccy='EUR']"), *detail.findall("AmtDtls/TxAmt/Amt[@Ccy='EUR']")]
    sign = {"CRDT": Decimal(1), "DBIT": Decimal(-1)}.get(_text(detail, "CdtDbtInd"), total)
    return _amount(amounts[0].text or "").copy_sign(sign) if amounts else Decimal(0)


def _entry(entry: Element, details: list[Element], amount: Decimal) -> Entry:
    texts = [each.text or "" for detail in details for path in _TEXTS for each in detail.findall(path)]
    text = tidy(" ".join(each for each in [*texts, _text(entry, "AddtlNtryInf")] if each != "NOTPROVIDED"))
    is_return = _text(entry, "RvslInd") in ("true", "1") or any(each.find("RtrInf") is not None for each in details)
    found = Entry(_day(entry, "BookgDt/Dt", "BookgDt/DtTm"), amount, text, is_return=is_return)
    found.bank_reference = _text(entry, "AcctSvcrRef")[:70]
    if len(details) == 1:
        # A return keeps the roles of the payment that it undoes.
        party = "RltdPties/Dbtr" if (amount > 0) != is_return else "RltdPties/Cdtr"
        found.payer = _text(details[0], f"{party}/Nm", f"{party}/Pty/Nm")[:140]
        found.payer_account = _text(details[0], f"{party}Acct/Id/IBAN").replace(" ", "").upper()[:34]
    return found


def _check_summary(statement: Element) -> None:
    for name, sides in (("TtlNtries", ("CRDT", "DBIT")), ("TtlCdtNtries", ("CRDT",)), ("TtlDbtNtries", ("DBIT",))):
        entries = [each for each in statement.findall("Ntry") if _text(each, "CdtDbtInd") in sides]
        for part, found in (("NbOfNtries", len(entries)), ("Sum", sum(abs(_signed(each)) for each in entries))):
            if (stated := _text(statement, f"TxsSummry/{name}/{part}")) and _amount(stated) != found:
                detail = _("its summary states %(stated)s for %(total)s, but the entries give %(found)s.")
                raise ValueError(detail % {"stated": stated, "total": f"{name}/{part}", "found": found})


def _balance(element: Element | None) -> Decimal | None:
    return None if element is None or element.find("Amt[@Ccy='EUR']") is None else _signed(element)


def _signed(element: Element) -> Decimal:
    if element.find("Amt[@Ccy='EUR']") is None:
        raise ValueError(_("it has no amount in euros."))
    if (side := _text(element, "CdtDbtInd")) not in ("CRDT", "DBIT"):
        raise ValueError(_("an amount must be marked CRDT or DBIT."))
    amount = _amount(_text(element, "Amt"))
    return amount if side == "CRDT" else -amount


def _amount(text: str) -> Decimal:
    if not _AMOUNT.fullmatch(text.strip()):
        raise ValueError(_("“%s” is not an amount in euros and cents.") % tidy(text)[:40])
    return Decimal(text).quantize(Decimal("0.01"))


def _day(element: Element, *paths: str) -> date:
    text = _text(element, *paths)[:10]
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if day.year < 2000:
        raise ValueError(_("“%s” is not a date.") % text)
    return day


def _text(element: Element, *paths: str) -> str:
    return next((text for path in paths if (text := tidy(element.findtext(path) or ""))), "")
