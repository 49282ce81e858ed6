"""What a signed document says, for a person to compare with the PDF in hand."""

from dataclasses import dataclass

from lxml import etree


@dataclass(frozen=True)
class InvoiceSummary:
    series: str
    number: str
    issue_date: str
    seller: str
    seller_tax_id: str
    buyer: str
    buyer_tax_id: str
    total: str
    currency: str
    iban: str


def summarise(document: etree._Element) -> list[InvoiceSummary]:
    def text(element: etree._Element, path: str) -> str:
        return str(element.xpath(f"normalize-space({path})"))

    def name(party: str) -> str:
        person = (text(document, f"{party}/Individual/{part}") for part in ("Name", "FirstSurname", "SecondSurname"))
        return text(document, f"{party}/LegalEntity/CorporateName") or " ".join(person).strip()

    return [
        InvoiceSummary(
            series=text(invoice, "InvoiceHeader/InvoiceSeriesCode"),
            number=text(invoice, "InvoiceHeader/InvoiceNumber"),
            issue_date=text(invoice, "InvoiceIssueData/IssueDate"),
            seller=name("Parties/SellerParty"),
            seller_tax_id=text(document, "Parties/SellerParty/TaxIdentification/TaxIdentificationNumber"),
            buyer=name("Parties/BuyerParty"),
            buyer_tax_id=text(document, "Parties/BuyerParty/TaxIdentification/TaxIdentificationNumber"),
            total=text(invoice, "InvoiceTotals/InvoiceTotal"),
            currency=text(invoice, "InvoiceIssueData/InvoiceCurrencyCode"),
            iban=text(invoice, "PaymentDetails/Installment/AccountToBeCredited/IBAN"),
        )
        for invoice in document.findall("Invoices/Invoice")
    ]
