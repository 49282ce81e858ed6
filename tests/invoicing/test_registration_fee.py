from datetime import date
from decimal import Decimal

import pytest
from lxml import etree

from agents.applications import checklist, links
from agents.applications.fee import record_payment
from common.errors import Refused
from common.models import Alert
from invoicing.models import BankAccount, Fee, Invoice
from invoicing.registration_fee.billing import draft_for, invoice_payments
from tests.agents.applications.builders import new_application
from tests.invoicing.builders import fee

pytestmark = pytest.mark.usefixtures("november", "no_pdf")
PAID_ON = date(2026, 11, 2)


def pay(amount, application=None):
    application = application or new_application()
    record_payment(None, application, Decimal(amount), PAID_ON)
    invoice_payments()
    return application


def test_the_fee_is_invoiced_once_after_it_is_paid(client, schema, xmlsec_accepts):
    fee("registration", "1000")
    application = new_application()
    assert "1,210.00 €" in client.get(links.access_link(application), follow=True).text
    with pytest.raises(Refused, match=r"The fee is 1210\.00"):
        pay("1000", application)
    invoice_payments()
    assert not Invoice.objects.exists()

    pay("1210", application)
    with pytest.raises(Refused, match="only once"):
        pay("1210", application)
    invoice_payments()

    invoice = Invoice.objects.get()
    assert (invoice.number, invoice.net, invoice.vat, invoice.period_start) == ("A2026-000001", 1000, 210, PAID_ON)
    document = etree.fromstring(bytes(invoice.files.xsig))
    schema().assertValid(document)
    assert xmlsec_accepts(bytes(invoice.files.xsig))
    assert document.find(".//PaymentDetails") is None


def test_a_payment_stands_while_its_invoice_cannot_be_issued():
    application = pay("1210")
    assert "Registration fee paid" not in checklist.open_items(application)
    assert "No registration fee was in force" in Alert.objects.get(settled_at=None).text

    fee("registration", "1000")
    account = BankAccount.objects.get()
    BankAccount.objects.all().delete()
    invoice_payments()
    assert not Invoice.objects.exists()

    account.save()
    invoice_payments()
    assert Invoice.objects.get().total == 1210
    assert not Alert.objects.filter(settled_at=None).exists()


def test_a_fee_set_later_is_not_invoiced_as_paid_if_less_arrived():
    pay("1000")
    fee("registration", "1000")
    invoice_payments()
    assert not Invoice.objects.exists()


def test_too_much_is_invoiced_at_the_fee_and_finance_is_told():
    fee("registration", "1000")
    pay("1300")
    assert Invoice.objects.get().total == 1210
    assert "Return the difference" in Alert.objects.get().text


def test_an_operator_without_a_fee_issues_nothing():
    pay("0")
    assert (Invoice.objects.count(), Alert.objects.count()) == (0, 0)


def test_several_segments_pay_the_highest_fee_once():
    fee("registration", "1000")
    Fee.objects.create(kind="registration", segment="spot", amount=1500, valid_from=PAID_ON, notified_on=PAID_ON)
    assert draft_for(new_application().agent, ["futures", "spot"], PAID_ON).net == 1500
