import re
from datetime import date

import pytest
from lxml import etree

from invoicing.monthly_run import issue_month
from tests.factories import make_agent
from tests.invoicing.builders import FRENCH, OCTOBER, fee, trade
from tests.invoicing.taxation.drafting import issue, line, pages_of, pdftotext, rectify

pytestmark = pytest.mark.usefixtures("november")

LONG_NAME = "Compañía Ficticia e Imaginaria de Comercialización de Gas Natural y Otros Combustibles Gaseosos, S.A."


def missing(text, *expected):
    return [each for each in expected if each not in text]


def test_an_agent_who_prefers_spanish_gets_words_numbers_and_dates_in_spanish(program, schema):
    fee("participation", "1200")
    fee("trading", "0.002345", valid_from=date(2026, 10, 5))
    agent = make_agent(language="es", **FRENCH)
    trade(agent, make_agent(segments=(), address=""), 31_000)
    (invoice,) = issue_month(OCTOBER).issued
    (page,) = pages_of(program, invoice)
    assert not missing(
        page,
        *("Factura F2026-000001", "3 de noviembre de 2026", "FACTURA DE PRUEBA", "Francia", "España", "Página 1 de 1"),
        *("Cuota de participación", "1 mes", "31.000 MWh", "0,002345", "Total a pagar 1.272,70 €", "sujeto pasivo"),
    )
    assert not re.findall(r"\b(?:fee|VAT|the|of|to|from|month|trade|October|Futures)\b", page, re.IGNORECASE)
    document = etree.fromstring(bytes(invoice.files.xsig))
    schema().assertValid(document)
    assert document.findtext(".//LanguageName") == "es"
    assert document.findtext(".//InvoiceTotal") == "1272.70"
    assert "1 transacción, tarifa desde el 5 de octubre" in document.xpath("//ItemDescription/text()")[1]


def test_a_refund_names_its_invoice_and_asks_for_nothing(program):
    agent = make_agent()
    invoice = issue(agent, [line(agent, 1, 1000)])
    refund = rectify(invoice, [line(agent, -1, 100)])
    (page,) = pages_of(program, refund)
    assert not missing(
        page,
        *(f"Rectification invoice {refund.number}", f"Rectifies invoice {invoice.number} of 3 November 2026"),
        *("Reason: Charged in error", "by differences", "on -100.00 -21.00", "Total in your favour -121.00 €"),
    )
    assert "IBAN" not in page
    assert "Due date" not in page


def test_a_prepaid_invoice_asks_for_nothing(program):
    agent, day = make_agent(), date(2026, 11, 2)
    (page,) = pages_of(program, issue(agent, [line(agent, 1, 500, "registration")], "registration", (day, day)))
    assert not missing(page, "Total paid 605.00 €", "Paid on 2 November 2026", "Date of the operation")
    assert "IBAN" not in page


def test_each_untaxed_line_points_to_its_own_wording(program):
    agent = make_agent(**FRENCH)
    (page,) = pages_of(program, issue(agent, [line(agent, 1, 10), line(agent, 1, 50, "penalty")]))
    assert not missing(
        page,
        *("10.00 (1) 10.00", "(1) Not subject to Spanish VAT: reverse charge", "inversión del sujeto pasivo"),
        *("50.00 (2) 50.00", "(2) Not subject to VAT: compensation", "art. 78.Tres.1.º", "Total to pay 60.00 €"),
    )


@pytest.mark.parametrize("count", [17, 19, 60])
def test_many_pages_repeat_the_header_lose_no_line_and_keep_the_totals_whole(program, count):
    agent = make_agent(name=LONG_NAME)
    invoice = issue(agent, [line(agent, 1, 100, description=f"Item {n:03}") for n in range(count)])
    pages = pages_of(program, invoice)
    assert len(pages) > 1
    assert LONG_NAME in pages[0]
    assert re.findall(r"Item (\d+) 1 100.00 21% 100.00", " ".join(pages)) == [f"{n:03}" for n in range(count)]
    for number, page in enumerate(pages, start=1):
        assert not missing(page, f"Page {number} of {len(pages)}", invoice.number, "TEST INVOICE")
        assert ("Description Quantity" in page) == ("Item" in page)
    (with_totals,) = [page for page in pages if "Net amount" in page]
    assert not missing(with_totals, "VAT at 21%", f"Total to pay {count * 121:,}.00 €", f"Item {count - 1:03}")


def test_long_words_and_large_amounts_stay_inside_the_margins(program):
    agent = make_agent(name="W" * 150, address="M" * 100)
    invoice = issue(agent, [line(agent, 99_999_999, "0.123456", description="X" * 300, unit="mwh")])
    (page,) = pages_of(program, invoice)
    assert not missing(page.replace(" ", ""), "W" * 150, "M" * 100, "X" * 300)
    assert not missing(page, "99,999,999", "12,345,599.88")
    right_edges = re.findall(r'xMax="([\d.]+)"', pdftotext(program, invoice, "-bbox"))
    assert max(map(float, right_edges)) <= (210 - 18) / 25.4 * 72 + 1
