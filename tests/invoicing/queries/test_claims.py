import pytest
from django.urls import reverse

from agents.models import Message
from common.errors import Refused
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from invoicing.payments.balances import balance_of
from invoicing.queries import claims
from invoicing.queries.models import InvoiceClaim
from invoicing.rectification import drafting
from invoicing.rectification.rectify import rectify
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee


@pytest.fixture
def invoice(november, no_pdf, set_clock):
    """Issued on Thursday 5 November 2026. Monday the 9th is a holiday in Madrid."""
    make_agent()
    fee("participation", "500")
    set_clock("2026-11-05 10:00")
    issue_month(OCTOBER)
    return Invoice.objects.get()


def claim(invoice, text="We had withdrawn.", agent=None):
    agent = agent or invoice.agent
    api = api_client_for(make_agent_user(agent, "invoices"), agent)
    return api.post(f"/api/v1/invoices/{invoice.pk}/claims/", {"text": text}, format="json")


def test_claims_end_with_the_third_working_day(invoice, set_clock):
    set_clock("2026-11-11 23:59")
    assert claim(invoice).status_code == 201
    set_clock("2026-11-12 00:00")
    late = claim(invoice, "Another thing.")
    assert (late.status_code, late.json()["code"]) == (409, "claim_too_late")


def test_a_claim_does_not_suspend_payment(invoice, set_clock):
    assert claim(invoice).status_code == 201
    set_clock("2026-12-20 10:00")
    assert balance_of(invoice).overdue == 605


def test_a_repeated_claim_is_one_claim(invoice):
    assert claim(invoice).json()["id"] == claim(invoice).json()["id"]


def test_an_empty_claim_or_a_strangers_is_refused(invoice):
    assert (claim(invoice, " ").status_code, claim(invoice, agent=make_agent()).status_code) == (400, 404)
    assert not InvoiceClaim.objects.exists()


def test_a_claim_from_the_portal_is_upheld_with_a_rectification(invoice, client):
    user, portal = make_agent_user(invoice.agent, "invoices"), reverse("portal:invoice_claims", args=[invoice.pk])
    client.force_login(user)
    assert "We had withdrawn." in client.post(portal, {"text": "We had withdrawn."}, follow=True).text
    made = claims.waiting().get()
    credit = rectify(None, drafting.credited_in_full(invoice, "Withdrawn in September"))
    client.force_login(make_staff("finance"))
    url = reverse("admin:invoicing_invoiceclaim_reply", args=[made.pk])
    form = {"outcome": "upheld", "answer": "You are right.", "rectification": credit.pk}
    assert "must be upheld" in client.post(url, form | {"outcome": "rejected"}).text
    assert client.post(url, form).status_code == 302
    assert Message.objects.latest("pk").text == f"Your claim on invoice {invoice} is upheld. You are right."
    client.force_login(user)
    assert credit.number in client.get(portal).text
    with pytest.raises(Refused, match="answered already"):
        claims.answer(make_staff("finance"), made, "No.", upheld=False)
