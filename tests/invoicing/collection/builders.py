import io
from decimal import Decimal

from common import clock
from invoicing import issuing
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice
from invoicing.parties import Party
from invoicing.payments.balances import balance_of
from invoicing.provisioning import EXAMPLE_IBAN
from invoicing.statements.resources import BankStatementResource


def invoice(agent, total, corrects=None, kind="monthly"):
    """Issued today, without VAT, so that `total` is what it asks."""
    line = DraftLine("agreed", "Example service", Decimal(1), "each", Decimal(total), "eu", Decimal(0), None)
    month = clock.today().replace(year=2000 + Invoice.objects.count(), day=1)
    correction = {"corrects": corrects, "reason_code": "16", "reason": "A mistake"} if corrects else {}
    kind = "rectification" if corrects else kind
    draft = Draft(kind, agent, Party.of(agent), "en", month, month, [line], **correction)
    return issuing.issue(None, draft, lambda: True)


def standing(issued):
    found = balance_of(issued)
    return found.state, str(found.outstanding)


def norma43(*movements, until=None):
    """Each movement is (ISO day, amount, text), and maybe a shared concept. The account is the example one."""
    account, lines = "0" * 18, []
    amounts = [Decimal(each[1]) for each in movements]

    def cents(amount):
        return f"{int(abs(amount) * 100):014}"

    def signed(amount):
        return ("1" if amount < 0 else "2") + cents(amount)

    def short(day):
        return day[2:].replace("-", "")

    days = [each[0] for each in movements] + ([until] if until else [])
    lines.append(f"11{account}{short(min(days))}{short(max(days))}{signed(0)}9783EXAMPLE")
    for day, amount, text, *concept in movements:
        lines.append(f"22    0000{short(day) * 2}{''.join(concept) or '04'}000{signed(Decimal(amount))}{'0' * 22}")
        lines.append(f"2301{text}")
    sides = [each for each in amounts if each < 0], [each for each in amounts if each > 0]
    totals = "".join(f"{len(side):05}{cents(sum(side))}" for side in sides)
    lines.append(f"33{account}{totals}{signed(sum(amounts))}978")
    lines.append(f"88{'9' * 18}{len(lines):06}")
    return "".join(f"{line:80}\r\n" for line in lines).encode("latin-1")


def camt(day, *transfers, version="08"):
    """One batch of transfers, each (amount, payer, text)."""
    total = sum(Decimal(each[0]) for each in transfers)
    party, status = ("<Nm>{}</Nm>", "BOOK") if version < "07" else ("<Pty><Nm>{}</Nm></Pty>", "<Cd>BOOK</Cd>")
    details = "".join(
        f'<TxDtls><AmtDtls><TxAmt><Amt Ccy="EUR">{amount}</Amt></TxAmt></AmtDtls>'
        f"<RltdPties><Dbtr>{party.format(payer)}</Dbtr></RltdPties><RmtInf><Ustrd>{text}</Ustrd></RmtInf></TxDtls>"
        for amount, payer, text in transfers
    )
    balances = "".join(
        f'<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">{amount}</Amt>'
        f"<CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>{day}</Dt></Dt></Bal>"
        for code, amount in (("OPBD", 0), ("CLBD", total))
    )
    return (
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.{version}"><BkToCstmrStmt><Stmt>'
        f"<Acct><Id><IBAN>{EXAMPLE_IBAN}</IBAN></Id></Acct>{balances}"
        f'<Ntry><Amt Ccy="EUR">{total}</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>{status}</Sts>'
        f"<BookgDt><Dt>{day}</Dt></BookgDt><NtryDtls>{details}</NtryDtls></Ntry></Stmt></BkToCstmrStmt></Document>"
    ).encode()


def load(content):
    return BankStatementResource().import_file(io.BytesIO(content), "statement")
