import re
from decimal import Decimal

from django.urls import reverse

from invoicing.models import Invoice
from invoicing.rectification import drafting, proposals
from invoicing.rectification.models import ProposedCorrection
from invoicing.rectification.rectify import rectify
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import trade
from tests.invoicing.rectification.conftest import cancel, figures


def found(agent):
    proposals.find_all()
    return list(proposals.waiting().filter(agent=agent).values_list("sides_to_charge", "sides_to_credit", "net"))


def review(client, agent):
    client.force_login(make_staff("finance"))
    proposal = proposals.waiting().get(agent=agent)
    return client.get(reverse("admin:invoicing_proposedcorrection_review", args=[proposal.pk]), follow=True)


def shown(page):
    return re.search(r'name="issue"\s+value="(\w+)"', page.text)[1]


def test_a_proposal_follows_the_trades_of_both_agents(october):
    assert found(october.agent) == []
    late = trade(october.agent, october.seller, 200)
    assert found(october.agent) == found(october.seller) == [(1, 0, Decimal("2.00"))]
    cancel(late)
    assert found(october.agent) == []
    cancel(october.small)
    assert found(october.agent) == [(0, 1, Decimal("-10.00"))]


def test_a_dismissal_holds_until_the_agents_month_changes_again(october):
    cancel(october.small)
    found(october.agent)
    proposals.dismiss(make_staff("finance"), proposals.waiting().get(agent=october.agent), "The fee stays due")
    trade(make_agent(), october.seller, 5)
    assert found(october.agent) == []
    cancel(october.large)
    assert found(october.agent) == [(0, 2, Decimal("-40.00"))]


def test_what_finance_credited_is_not_proposed_again(october):
    goodwill = drafting.OwnLine("trading", "Goodwill", Decimal(-5))
    rectify(None, drafting.with_own_lines(october.invoice, [goodwill], "Outage"))
    assert found(october.agent) == []
    rectify(None, drafting.credited_in_full(october.invoice, "Waived"))
    assert found(october.agent) == []


def test_finance_issues_only_what_it_has_seen(october, client):
    cancel(october.small)
    found(october.agent)
    page = review(client, october.agent)
    assert "-12.10" in page.text
    url, form = page.request["PATH_INFO"], page.context["form"].data
    cancel(october.large)
    page = client.post(url, form | {"issue": shown(page)})
    assert "no longer what you saw" in page.text
    assert not october.invoice.rectifications.exists()
    assert client.post(url, form | {"issue": shown(page)}).status_code == 302
    proposal = ProposedCorrection.objects.get(agent=october.agent)
    assert (proposal.state, figures(proposal.issued)) == ("issued", ("-40.00", "-8.40", "-48.40"))
    assert found(october.agent) == []


def test_finance_types_lines_of_its_own(october, client):
    client.force_login(make_staff("finance"))
    url = reverse("admin:invoicing_rectify", args=[october.invoice.pk])
    form = {"sort": "lines", "reason": "Outage", "grounds": "83", "lines-TOTAL_FORMS": 3, "lines-INITIAL_FORMS": 0}
    assert "Give each line" in client.post(url, form).text
    form |= {"lines-0-kind": "participation", "lines-0-description": "Two days", "lines-0-amount": "-50"}
    assert "or empty the lines" in client.post(url, form | {"sort": "credit"}).text
    client.post(url, form | {"issue": shown(client.post(url, form))})
    issued = october.invoice.rectifications.get()
    assert (issued.total, issued.reason_code) == (Decimal("-60.50"), "83")


def test_an_agent_without_an_invoice_gets_an_ordinary_one(october, client):
    newcomer = make_agent(segments=())
    trade(newcomer, october.seller, 700)
    assert found(newcomer) == [(1, 0, Decimal("7.00"))]
    page = review(client, newcomer)
    for _ in range(2):
        client.post(page.request["PATH_INFO"], {"issue": shown(page)})
    invoice = Invoice.objects.get(agent=newcomer)
    assert (invoice.kind, invoice.total) == ("monthly", Decimal("8.47"))
    assert ProposedCorrection.objects.get(agent=newcomer).issued == invoice
