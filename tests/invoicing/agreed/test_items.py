from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from common.errors import BadFields, Refused
from common.models import AuditEntry
from invoicing.agreed import terms
from invoicing.agreed.models import AgreedItem
from invoicing.monthly_fees import MonthlyFees
from invoicing.monthly_run import issue_month
from tests.factories import make_agent, make_agent_user, make_staff
from tests.invoicing.builders import FRENCH, OCTOBER, fee, lines_of, totals_of

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

SEPTEMBER, NOVEMBER, DECEMBER = (date(2026, month, 1) for month in (9, 11, 12))


def item(agent, amount="100", first=OCTOBER, last=None, description="Extra screen"):
    return terms.agree_item(None, agent, description, Decimal(amount), first, last)


def net(agent, month):
    draft = MonthlyFees(month).draft_for(agent)
    return draft.net if draft else None


def test_items_are_charged_once_or_in_each_of_their_months():
    agent = make_agent()
    item(agent, "100", OCTOBER, OCTOBER)
    terms.end(None, item(agent, "30"), NOVEMBER)
    assert [net(agent, month) for month in (SEPTEMBER, OCTOBER, NOVEMBER, DECEMBER)] == [None, 130, 30, None]


def test_a_monthly_item_lapses_when_the_agent_has_left_and_a_one_off_does_not():
    agent = make_agent()
    item(agent, "30")
    item(agent, "100", DECEMBER, DECEMBER)
    agent.segments.update(withdrawn_on=date(2026, 10, 20))
    assert [net(agent, month) for month in (OCTOBER, NOVEMBER, DECEMBER)] == [30, None, 100]
    assert list(MonthlyFees(DECEMBER).agents()) == [agent]


def test_items_and_the_commission_are_taxed_lines_of_the_monthly_invoice():
    spanish, french = make_agent(), make_agent(**FRENCH)
    fee("participation", "500")
    screen = item(spanish)
    terms.charge_bank_commission(None, french, OCTOBER, Decimal("12.34"))
    issue_month(OCTOBER)
    assert totals_of(spanish) == ("600.00", "126.00", "726.00")
    assert spanish.invoices.get().lines.last().source == f"agreed:{screen.pk}"
    assert lines_of(french) == [("participation", 1, "500.00"), ("bank_commission", 1, "12.34")]
    assert totals_of(french) == ("512.34", "0.00", "512.34")


def test_a_second_commission_for_a_month_replaces_the_first():
    agent = make_agent()
    for amount in ("10", "12", "12"):
        terms.charge_bank_commission(None, agent, date(2026, 10, 31), Decimal(amount))
    with pytest.raises(BadFields):
        terms.charge_bank_commission(None, agent, OCTOBER, Decimal(-1))
    assert (net(agent, OCTOBER), agent.messages.count()) == (12, 2)


def test_what_an_agent_has_been_invoiced_cannot_change():
    agent = make_agent()
    screen = item(agent, first=SEPTEMBER)
    issue_month(OCTOBER)
    for change in (
        lambda: item(agent),
        lambda: terms.charge_bank_commission(None, agent, OCTOBER, Decimal(1)),
        lambda: terms.end(None, screen, SEPTEMBER),
        lambda: terms.remove(None, screen),
    ):
        with pytest.raises(Refused, match="invoiced up to 2026-10"):
            change()
    terms.end(None, screen, OCTOBER)
    assert [net(agent, month) for month in (OCTOBER, NOVEMBER)] == [100, None]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        *(({"amount": amount}, "amount") for amount in ("0", "1.001", "NaN", "1000000.01")),
        ({"description": " "}, "description"),
        ({"description": "a\x01b"}, "description"),
        ({"last": SEPTEMBER}, "last_month"),
    ],
)
def test_a_bad_item_is_refused_by_field(change, field):
    with pytest.raises(BadFields) as caught:
        item(make_agent(), **change)
    assert (list(caught.value.by_field), AgreedItem.objects.count()) == ([field], 0)


def test_a_draft_knows_when_its_items_have_changed():
    agent, fees = make_agent(), MonthlyFees(OCTOBER)
    item(agent)
    draft = fees.draft_for(agent)
    assert fees.agreed_unchanged(draft)
    item(agent, "5")
    assert not fees.agreed_unchanged(draft)


def test_finance_adds_and_removes_an_item_that_only_its_agent_sees(client):
    agent, other, finance = make_agent(), make_agent(), make_staff("finance")
    client.force_login(finance)
    form = {"agent": agent.pk, "description": "Training", "amount": "250", "repeats": "once", "first_month": "2026-11"}
    assert client.post(reverse("admin:invoicing_agreeditem_agree"), form).status_code == 302
    assert [net(agent, month) for month in (NOVEMBER, DECEMBER)] == [250, None]
    for company, role, sees in (agent, "invoices", True), (agent, "trader", False), (other, "invoices", False):
        client.force_login(make_agent_user(company, role))
        assert ("Training" in client.get(reverse("portal:fees")).text) == sees
    client.force_login(finance)
    client.post(reverse("admin:invoicing_agreeditem_remove", args=[AgreedItem.objects.get().pk]))
    assert net(agent, NOVEMBER) is None
    assert AuditEntry.objects.filter(user=finance, action__startswith="agreeditem.").count() == 2
