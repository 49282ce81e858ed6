import subprocess

import pycountry
import pytest
from lxml import etree

from invoicing.accounts import set_account
from invoicing.monthly_run import issue_month
from invoicing.parties import Party
from tests.factories import make_agent
from tests.invoicing.builders import AMERICAN, CANARIAN, FRENCH, OCTOBER, fee, trade

pytestmark = pytest.mark.usefixtures("november")

LONG_NAME = (
    "Compañía <b>Ficticia</b> & Imaginaria de Comercialización de Gas Natural y Otros Combustibles Gaseosos, S.A."
)


def invoice_for(**details):
    fee("participation", "1200")
    fee("trading", "0.002345")
    agent = make_agent(**details)
    trade(agent, make_agent(segments=(), address=""), 31_000)
    (invoice,) = issue_month(OCTOBER).issued
    return invoice


@pytest.mark.parametrize(
    ("details", "residence", "seller_id", "buyer_id", "total", "wording"),
    [
        ({}, "R", "A00000000", "B00000000", "1539.97", None),
        (CANARIAN, "R", "A00000000", "B00000000", "1272.70", "Canarias"),
        (FRENCH, "U", "ESA00000000", "FR00000000000", "1272.70", "inversión del sujeto pasivo"),
        (AMERICAN, "E", "A00000000", "00-0000000", "1272.70", "fuera de la Unión Europea"),
    ],
)
def test_each_regime_gives_a_valid_signed_facturae(
    no_pdf, schema, xmlsec_accepts, details, residence, seller_id, buyer_id, total, wording
):
    set_account(None, iban="ES8200000000000000000000", bic="EXAMESMM", valid_from=OCTOBER)
    content = bytes(invoice_for(name=LONG_NAME + "\x0b", **details).files.xsig)
    document = etree.fromstring(content)
    schema().assertValid(document)
    assert xmlsec_accepts(content)
    assert not xmlsec_accepts(content.replace(total.encode(), b"1.00"))
    assert document.findtext(".//BuyerParty//ResidenceTypeCode") == residence
    assert document.xpath("//TaxIdentificationNumber/text()") == [seller_id, buyer_id]
    assert document.findtext(".//BuyerParty//CorporateName") == LONG_NAME[:80].rstrip()
    assert document.xpath("//GrossAmount/text()") == ["1200.00", "72.70"]
    assert document.findtext(".//Invoice/TaxesOutputs//TaxableBase/TotalAmount") == "1272.70"
    totals = document.xpath("//InvoiceTotal/text() | //InstallmentAmount/text() | //Batch//TotalAmount/text()")
    assert totals == [total] * 5
    assert "TEST INVOICE" in document.findtext(".//InvoiceAdditionalInformation")
    reasons = document.xpath("//SpecialTaxableEventReason/text() | //LegalReference/text()")
    assert [wording in reason for reason in reasons] == ([True] * 3 if wording else [])


def test_every_country_that_we_accept_is_in_facturaes_list(shared):
    xsd = etree.parse(str(shared / "data/facturae/xsd/Facturaev3_2_2.xsd"))
    official = set(xsd.xpath("//*[@name='CountryType']//@value"))
    agent, codes = make_agent(), {}
    for country in pycountry.countries:
        agent.country = country.alpha_2
        if not list((party := Party.of(agent)).problems()):
            codes[agent.country] = party.country_alpha_3
    assert official - set(codes.values()) == {"ANT", "ZAR"}  # states that no longer exist
    assert set(codes.values()) <= official


def test_the_pdf_states_all_that_an_invoice_must(program):
    pdf = bytes(invoice_for(name=LONG_NAME, **FRENCH).files.pdf)
    text = subprocess.run([program("pdftotext"), "-raw", "-", "-"], input=pdf, capture_output=True).stdout.decode()
    text = " ".join(text.split())
    for expected in (
        *("Invoice F2026-000001", "3 November 2026", "18 November 2026", "TEST INVOICE"),
        *(LONG_NAME, "FR00000000000", "ESA00000000", "inversión del sujeto pasivo"),
        *("31,000 MWh", "0.002345", "72.70", "1,272.70 €", "ES82 0000 0000 0000 0000 0000"),
    ):
        assert expected in text
