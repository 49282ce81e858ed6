"""An invoice as a Facturae 3.2.2 document. Only the root element is in the namespace."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from lxml import etree
from lxml.builder import E

from agents.countries import EUROPEAN_UNION
from invoicing import tax
from invoicing.models import Invoice, InvoiceLine
from invoicing.parties import Party

NAMESPACE = "http://www.facturae.gob.es/formato/Versiones/Facturaev3_2_2.xml"
CURRENCY = "EUR"
TAX_VAT = "01"
PAYMENT_BY_TRANSFER = "04"
UNIT_UNITS, UNIT_OTHER = "01", "05"
BY_DIFFERENCES = "02", "Rectificación por diferencias"
# The schema takes these texts and no others, whatever the invoice's language.
REASONS = {
    "04": "Nombre y apellidos/Razón Social-Emisor",
    "05": "Nombre y apellidos/Razón Social-Receptor",
    "06": "Identificación fiscal Emisor/obligado",
    "07": "Identificación fiscal Receptor",
    "08": "Domicilio Emisor/Obligado",
    "09": "Domicilio Receptor",
    "10": "Detalle Operación",
    "11": "Porcentaje impositivo a aplicar",
    "15": "Literales legales",
    "16": "Base imponible",
    "83": "Base imponible modificada por descuentos y bonificaciones",
    "84": "Base imponible modificada por resolución firme, judicial o administrativa",
}

Element = etree._Element


def build(invoice: Invoice, lines: Sequence[InvoiceLine]) -> Element:
    seller, buyer = invoice.seller, invoice.buyer
    across_eu_border = _residence(buyer) == "U"
    seller_id = _tax_id(seller, prefixed=across_eu_border)
    root = etree.Element(f"{{{NAMESPACE}}}Facturae", nsmap={"fe": NAMESPACE})
    root.extend(
        [
            _file_header(invoice, seller_id),
            E.Parties(
                E.SellerParty(*_party(seller, seller_id)),
                E.BuyerParty(*_party(buyer, _tax_id(buyer, prefixed=False))),
            ),
            E.Invoices(_invoice(invoice, lines)),
        ]
    )
    return root


def _file_header(invoice: Invoice, seller_id: str) -> Element:
    total = _money(invoice.total)
    return E.FileHeader(
        E.SchemaVersion("3.2.2"),
        E.Modality("I"),
        E.InvoiceIssuerType("EM"),
        E.Batch(
            E.BatchIdentifier(seller_id + invoice.number),
            E.InvoicesCount("1"),
            E.TotalInvoicesAmount(E.TotalAmount(total)),
            E.TotalOutstandingAmount(E.TotalAmount(total)),
            E.TotalExecutableAmount(E.TotalAmount(total)),
            E.InvoiceCurrencyCode(CURRENCY),
        ),
    )


def _residence(party: Party) -> str:
    if party.country == "ES":
        return "R"
    return "U" if party.country in EUROPEAN_UNION else "E"


def _tax_id(party: Party, *, prefixed: bool) -> str:
    """The register keeps VAT numbers with their prefix; within Spain they are written without."""
    if party.country != "ES":
        return party.vat_id
    national = party.vat_id.removeprefix("ES")
    return f"ES{national}" if prefixed else national


def _party(party: Party, tax_id: str) -> list[Element]:
    identification = E.TaxIdentification(
        E.PersonTypeCode("J"), E.ResidenceTypeCode(_residence(party)), E.TaxIdentificationNumber(tax_id)
    )
    return [identification, E.LegalEntity(E.CorporateName(_fit(party.name, 80)), _address(party))]


def _address(party: Party) -> Element:
    street = E.Address(_fit(party.address, 80))
    province = E.Province(_fit(party.province or party.town, 20))
    country = E.CountryCode(party.country_alpha_3)
    if party.country == "ES":
        return E.AddressInSpain(street, E.PostCode(party.postcode), E.Town(_fit(party.town, 50)), province, country)
    return E.OverseasAddress(street, E.PostCodeAndTown(_fit(f"{party.postcode} {party.town}", 50)), province, country)


def _invoice(invoice: Invoice, lines: Sequence[InvoiceLine]) -> Element:
    element = E.Invoice(
        _header(invoice),
        E.InvoiceIssueData(
            E.IssueDate(invoice.issue_date.isoformat()),
            E.OperationDate(invoice.period_end.isoformat()),
            E.InvoicingPeriod(E.StartDate(invoice.period_start.isoformat()), E.EndDate(invoice.period_end.isoformat())),
            E.InvoiceCurrencyCode(CURRENCY),
            E.TaxCurrencyCode(CURRENCY),
            E.LanguageName(invoice.language),
        ),
        E.TaxesOutputs(*map(_tax, tax.totals_by_rate(lines))),
        _totals(invoice),
        E.Items(*map(_line, lines)),
        *([] if invoice.is_prepaid or invoice.total <= 0 else [_payment(invoice)]),
    )
    if wording := tax.wording_for(lines):
        element.append(E.LegalLiterals(*(E.LegalReference(text.spanish) for text in wording)))
    if notes := " ".join(filter(None, [_test_mark(invoice), invoice.seller.registry_details])):
        element.append(E.AdditionalData(E.InvoiceAdditionalInformation(notes)))
    return element


def _header(invoice: Invoice) -> Element:
    header = E.InvoiceHeader(E.InvoiceNumber(invoice.number), E.InvoiceDocumentType("FC"))
    if invoice.corrects is None:
        header.append(E.InvoiceClass("OO"))
    else:
        header.extend([E.InvoiceClass("OR"), _corrective(invoice, invoice.corrects)])
    return header


def _corrective(invoice: Invoice, corrected: Invoice) -> Element:
    method, method_text = BY_DIFFERENCES
    return E.Corrective(
        E.InvoiceNumber(corrected.number),
        E.ReasonCode(invoice.reason_code),
        E.ReasonDescription(REASONS[invoice.reason_code]),
        E.TaxPeriod(E.StartDate(corrected.period_start.isoformat()), E.EndDate(corrected.period_end.isoformat())),
        E.CorrectionMethod(method),
        E.CorrectionMethodDescription(method_text),
        E.AdditionalReasonDescription(invoice.reason),
        E.InvoiceIssueDate(corrected.issue_date.isoformat()),
    )


def _test_mark(invoice: Invoice) -> str:
    return _("TEST INVOICE: it has no legal effect and must not be paid.") if invoice.is_test else ""


def _tax(total: tax.TaxTotal, *, with_amount: bool = True) -> Element:
    element = E.Tax(
        E.TaxTypeCode(TAX_VAT), E.TaxRate(_money(total.rate)), E.TaxableBase(E.TotalAmount(_money(total.base)))
    )
    if with_amount:
        element.append(E.TaxAmount(E.TotalAmount(_money(total.amount))))
    return element


def _totals(invoice: Invoice) -> Element:
    net, total = _money(invoice.net), _money(invoice.total)
    return E.InvoiceTotals(
        E.TotalGrossAmount(net),
        E.TotalGrossAmountBeforeTaxes(net),
        E.TotalTaxOutputs(_money(invoice.vat)),
        E.TotalTaxesWithheld("0.00"),
        E.InvoiceTotal(total),
        E.TotalOutstandingAmount(total),
        E.TotalExecutableAmount(total),
    )


def _line(line: InvoiceLine) -> Element:
    in_mwh = line.unit == InvoiceLine.Unit.MWH
    element = E.InvoiceLine(
        E.ItemDescription(line.description),
        E.Quantity(f"{line.quantity.normalize():f}"),
        E.UnitOfMeasure(UNIT_OTHER if in_mwh else UNIT_UNITS),
        E.UnitPriceWithoutTax(f"{line.unit_price:.6f}"),
        E.TotalCost(_money(line.amount)),
        E.GrossAmount(_money(line.amount)),
        # A taxed line states no VAT amount: rounded line by line, they would not add up to the invoice's.
        E.TaxesOutputs(_tax(tax.TaxTotal(line.vat_rate, line.amount), with_amount=not line.vat_rate)),
    )
    if in_mwh:
        element.append(E.AdditionalLineItemInformation(_("Quantity in MWh.")))
    if wording := tax.WORDING.get(line.regime):
        reason = E.SpecialTaxableEventReason(f"{TAX_VAT} {wording.spanish}")
        element.append(E.SpecialTaxableEvent(E.SpecialTaxableEventCode(wording.event_code), reason))
    return element


def _payment(invoice: Invoice) -> Element:
    account = E.AccountToBeCredited(E.IBAN(invoice.iban))
    if invoice.bic:
        # Facturae takes only the 11-character form, in which XXX is the head office.
        account.append(E.BIC(invoice.bic.ljust(11, "X")))
    return E.PaymentDetails(
        E.Installment(
            E.InstallmentDueDate(invoice.due_date.isoformat()),
            E.InstallmentAmount(_money(invoice.total)),
            E.PaymentMeans(PAYMENT_BY_TRANSFER),
            account,
            E.PaymentReconciliationReference(invoice.number),
        )
    )


def _money(amount: Decimal) -> str:
    return f"{amount:.2f}"


def _fit(text: str, room: int) -> str:
    """Facturae has no room for some true names and addresses. The PDF keeps them whole."""
    return text.strip()[:room].rstrip()
