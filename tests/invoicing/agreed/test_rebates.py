from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from common.errors import BadFields
from invoicing import tax
from invoicing.agreed import terms
from invoicing.monthly_fees import MonthlyFees
from invoicing.monthly_run import issue_month
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import OCTOBER, fee, lines_of, totals_of, trade
from trading.market_making.models import MakerAgreement

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


@pytest.fixture
def agreement():
    promise = {"maturities": 1, "max_spread": Decimal("0.5"), "min_quantity": 20, "required_share": Decimal(80)}
    return MakerAgreement.objects.create(
        agent=make_agent(), products=["mibgas/pvb-quarter"], valid_from=OCTOBER, **promise
    )


def report(agreement, quoted=80, final=True):
    times = {"open_time": 100, "quoted_time": quoted}
    return agreement.reports.create(agent=agreement.agent, month=OCTOBER, final=final, **times)


def rebate(agreement, share=0, amount=0):
    return terms.grant_rebate(None, agreement, Decimal(share), Decimal(amount), OCTOBER)


def test_the_share_is_of_fees_on_book_trades_in_the_quoted_contracts(agreement):
    maker, other = agreement.agent, make_agent()
    fee("trading", "0.02")
    quoted = trade(maker, other, 1000)
    trade(other, maker, 500)
    trade(maker, other, 2000, origin="otc")
    trade(maker, other, 4000, family="TTF")
    trade(maker, other, 8000, day=date(2026, 10, 16))
    report(agreement).sessions.create(contract=quoted.contract, day=quoted.day)
    rebate(agreement, share=50, amount=10)
    issue_month(OCTOBER)
    # Half of 1,500 MWh at 0.02 €, and 10 €.
    assert lines_of(maker) == [("trading", 15500, "310.00"), ("rebate", 1, "-25.00")]
    assert totals_of(maker) == ("285.00", "59.85", "344.85")


def test_quotes_not_kept_earn_nothing(agreement):
    fee("participation", "500")
    rebate(agreement, amount=100)
    report(agreement, quoted=79)
    fees = MonthlyFees(OCTOBER)
    assert (fees.draft_for(agreement.agent).net, fees.obstacles(agreement.agent)) == (500, [])


def test_a_rebate_waits_for_the_final_report(agreement):
    fee("participation", "500")
    rebate(agreement, amount=100)
    report(agreement, final=False)
    fees = MonthlyFees(OCTOBER)
    assert fees.draft_for(agreement.agent).net == 500
    assert "not final" in fees.obstacles(agreement.agent)[0]
    assert fees.obstacles(make_agent()) == []


def test_a_rebate_granted_during_a_run_is_in_the_next_draft(agreement):
    fee("participation", "500")
    report(agreement)
    fees = MonthlyFees(OCTOBER)
    outdated = fees.draft_for(agreement.agent)
    rebate(agreement, amount=100)
    assert not fees.agreed_unchanged(outdated)
    fresh = fees.draft_for(agreement.agent)
    assert (fresh.net, fees.agreed_unchanged(fresh)) == (400, True)


def test_a_rebate_is_limited_to_the_months_fees(agreement):
    fee("participation", "500")
    rebate(agreement, amount=900)
    report(agreement)
    issue_month(OCTOBER)
    assert lines_of(agreement.agent) == [("participation", 1, "500.00"), ("rebate", 1, "-500.00")]
    assert totals_of(agreement.agent) == ("0.00", "0.00", "0.00")


def test_a_rebate_leaves_agreed_items_and_the_total_standing(agreement, monkeypatch):
    def only_rebates_bear_vat(agent_id, buyer, kind, day):
        return tax.Treatment("mainland", Decimal(21 if kind == "rebate" else 0))

    monkeypatch.setattr(tax, "treatment_of", only_rebates_bear_vat)
    fee("participation", "121")
    terms.charge_bank_commission(None, agreement.agent, OCTOBER, Decimal(7))
    rebate(agreement, amount=900)
    report(agreement)
    draft = MonthlyFees(OCTOBER).draft_for(agreement.agent)
    assert ([line.amount for line in draft.lines], draft.total) == ([121, -100, 7], 7)


def test_an_agreement_has_one_rebate_at_a_time(client, agreement):
    client.force_login(make_staff("finance"))
    form = {"agreement": agreement.pk, "share": "50", "amount": "0", "first_month": "2026-11"}
    assert client.post(reverse("admin:invoicing_rebate_grant"), form).status_code == 302
    with pytest.raises(BadFields, match="already has a rebate"):
        rebate(agreement, amount=1)
    terms.grant_rebate(None, agreement, Decimal(10), Decimal(0), OCTOBER, OCTOBER)


def test_a_draft_costs_the_same_queries_however_many_trades():
    quiet, busy, other = make_agent(), make_agent(), make_agent()
    fee("trading", "0.02")
    for agent in [quiet, *[busy] * 10]:
        trade(agent, other, 10)
    fees, counts = MonthlyFees(OCTOBER), []
    for agent in other, quiet, busy:
        with CaptureQueriesContext(connection) as queries:
            fees.draft_for(agent)
        counts.append(len(queries))
    assert counts[1] == counts[2] <= 6
