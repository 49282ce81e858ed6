from contextlib import nullcontext
from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from agents.models import Agent
from common import clock
from common.errors import Refused
from common.models import AuditEntry, Operator, OutboxMessage
from invoicing import issuing, numbering
from invoicing.accounts import set_account
from invoicing.models import BankAccount, BilledSide, Invoice
from invoicing.monthly_run import issue_month, preview_month
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import OCTOBER, fee, lines_of, totals_of, trade
from trading.models import TradeCancellation

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


@pytest.fixture
def pair():
    return make_agent("Alfa Example"), make_agent("Beta Example")


def numbers():
    return list(Invoice.objects.order_by("pk").values_list("number", flat=True))


def test_each_side_pays_for_its_volume(pair):
    fee("participation", "500")
    fee("trading", "0.0025")
    trade(*pair, 3100)
    trade(*reversed(pair), 900, origin="auction")
    trade(*pair, 7000, day=date(2026, 9, 30))
    trade(*pair, 7000, day=date(2026, 11, 1))
    user = make_staff("finance")
    issue_month(OCTOBER, user)
    for agent in pair:
        assert lines_of(agent) == [("participation", 1, "500.00"), ("trading", 4000, "10.00")]
        assert totals_of(agent) == ("510.00", "107.10", "617.10")
    assert AuditEntry.objects.filter(action="invoice.issued", user=user).count() == 2


def test_no_invoice_is_dated_before_the_last_of_its_series(set_clock):
    fee("participation", "500")
    make_agent()
    set_clock("2026-11-04 00:01")
    issue_month(OCTOBER)
    make_agent()
    set_clock("2026-11-03 23:59")
    with pytest.raises(Refused, match="F2026-000001 bears a later date"):
        issue_month(OCTOBER)
    set_clock("2026-11-04 00:02")
    issue_month(OCTOBER)
    assert numbers() == ["F2026-000001", "F2026-000002"]


def test_participation_is_owed_by_those_admitted_on_the_first_day():
    fee("participation", "500")
    fee("participation", "900", valid_from=date(2026, 10, 2))
    on_the_day, leaving, left = make_agent(admitted_on=OCTOBER), make_agent(), make_agent()
    leaving.segments.update(withdrawn_on=date(2026, 10, 2))
    left.segments.update(withdrawn_on=OCTOBER)
    make_agent(admitted_on=date(2026, 10, 2))
    make_agent(admitted_on=None, status=Agent.Status.APPLICANT)
    issued = issue_month(OCTOBER).issued
    assert {invoice.agent: invoice.net for invoice in issued} == {on_the_day: 500, leaving: 500}


def test_a_familys_participation_fee_is_added_for_those_who_traded_it(pair):
    fee("participation", "500")
    fee("participation", "80", family="TTF")
    idle = make_agent()
    trade(*pair, 10, family="TTF")
    issue_month(OCTOBER)
    assert (totals_of(pair[0])[0], totals_of(idle)[0]) == ("580.00", "500.00")


def test_the_rate_is_that_of_the_trades_day_and_family(pair):
    fee("trading", "0.01")
    fee("trading", "0.02", valid_from=date(2026, 10, 16))
    fee("trading", "0.05", family="TTF")
    trade(*pair, 100, day=date(2026, 10, 15))
    trade(*pair, 200, day=date(2026, 10, 16))
    trade(*pair, 300, day=date(2026, 10, 20), family="TTF")
    issue_month(OCTOBER)
    assert lines_of(pair[0]) == [("trading", 100, "1.00"), ("trading", 200, "4.00"), ("trading", 300, "15.00")]


def test_otc_trades_pay_the_trading_rate_until_they_have_their_own(pair):
    fee("trading", "0.01", family="PVB")
    fee("otc", "0.004", valid_from=date(2026, 10, 16))
    trade(*pair, 100, origin="otc")
    trade(*pair, 1000, origin="otc", day=date(2026, 10, 16))
    issue_month(OCTOBER)
    assert lines_of(pair[0]) == [("trading", 100, "1.00"), ("otc", 1000, "4.00")]


def test_a_line_is_rounded_half_up_once(pair):
    fee("trading", "0.089")
    fee("trading", "0.089", family="TTF")
    fee("trading", "0.3333", family="LPI")
    trade(*pair, 175)
    trade(*pair, 175, family="TTF")
    for _ in range(3):
        trade(*pair, 1, family="LPI")
    issue_month(OCTOBER)
    assert [amount for _, _, amount in lines_of(pair[0])] == ["15.58", "1.00", "15.58"]
    assert totals_of(pair[0])[0] == "32.16"


def test_vat_is_rounded_once_on_the_sum(pair):
    fee("participation", "6097.74")
    fee("trading", "0.01")
    trade(*pair, 609_774)
    issue_month(OCTOBER)
    assert totals_of(pair[0]) == ("12195.48", "2561.05", "14756.53")


def test_lines_record_their_sides_and_skip_cancelled_trades(pair):
    fee("trading", "0.01")
    kept = trade(*pair, 100)
    TradeCancellation.objects.create(trade=trade(*pair, 900), at=clock.now(), reason="Manifest error")
    issue_month(OCTOBER)
    assert lines_of(pair[0]) == [("trading", 100, "1.00")]
    sides = BilledSide.objects.values_list("line__invoice__agent", "trade", "is_purchase")
    assert set(sides) == {(pair[0].pk, kept.pk, True), (pair[1].pk, kept.pk, False)}


def test_trades_without_a_fee_or_loaded_late_are_pointed_out(pair):
    trade(*pair, 100)
    outcome = issue_month(OCTOBER)
    assert outcome.issued == []
    assert outcome.warnings == ["No fee was in force for 2 trade side(s) in futures, PVB: they are not charged."]
    fee("trading", "0.01")
    assert issue_month(OCTOBER).warnings == []
    trade(*pair, 100)
    assert preview_month(OCTOBER).warnings[0].startswith("2 trade side(s) of agents already invoiced")


def test_a_month_is_invoiced_only_once_it_has_ended(pair, set_clock):
    fee("participation", "500")
    set_clock("2026-10-31 23:59")
    with pytest.raises(Refused, match="2026-10 has not ended"):
        issue_month(OCTOBER)
    set_clock("2026-11-01 00:00")
    assert len(issue_month(OCTOBER).issued) == 2


def test_numbers_run_on_through_months_and_start_again_each_year(pair, set_clock):
    fee("participation", "500")
    for month in (date(2026, 9, 1), OCTOBER, OCTOBER):
        issue_month(month)
    set_clock("2027-01-04 10:00")
    issue_month(date(2026, 12, 1))
    assert numbers() == [*(f"F2026-00000{n}" for n in (1, 2, 3, 4)), "F2027-000001", "F2027-000002"]


def test_bad_data_holds_back_that_invoice_alone(pair):
    fee("participation", "500")
    Agent.objects.filter(pk=pair[0].pk).update(address="", postcode="280")
    outcome = issue_month(OCTOBER)
    assert [invoice.agent for invoice in outcome.issued] == [pair[1]]
    assert outcome.held_back[0].reason == "A Spanish postcode has five digits. Missing: address."
    pair[0].save()
    issue_month(OCTOBER)
    assert numbers() == ["F2026-000001", "F2026-000002"]


def test_a_failure_while_storing_gives_the_number_back(pair, monkeypatch):
    fee("participation", "500")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(issuing, "_insert_sides", lambda rows: 1 / 0)
        issue_month(OCTOBER)
    assert numbers() == []
    issue_month(OCTOBER)
    assert numbers() == ["F2026-000001", "F2026-000002"]


def overtake(monkeypatch, other_work):
    """Do `other_work` while the run is making its first documents, as another process could."""
    pending = [other_work]

    def render(template, context):
        if pending:
            pending.pop()()
        return context["invoice"].number.encode()

    monkeypatch.setattr(issuing, "render_pdf", render)


@pytest.mark.parametrize(("other_month", "count"), [(OCTOBER, 2), (date(2026, 9, 1), 4)])
def test_a_run_that_is_overtaken_leaves_no_gap_and_no_double(pair, monkeypatch, other_month, count):
    fee("participation", "500")
    overtake(monkeypatch, lambda: issue_month(other_month))
    issue_month(OCTOBER)
    assert numbers() == [f"F2026-00000{n + 1}" for n in range(count)]
    assert all(bytes(invoice.files.pdf) == invoice.number.encode() for invoice in Invoice.objects.all())
    assert list(numbering.find_faults()) == []


def test_a_run_stops_if_the_fees_change_under_it(pair, monkeypatch):
    fee("participation", "500")
    overtake(monkeypatch, lambda: fee("participation", "600"))
    with pytest.raises(Refused, match="fees changed"):
        issue_month(OCTOBER)
    assert numbers() == []


def test_an_issued_invoice_is_frozen(pair):
    fee("participation", "500")
    issue_month(OCTOBER)
    Agent.objects.update(name="Renamed")
    Operator.objects.update(name="Renamed")
    invoice = Invoice.objects.get(agent=pair[0])
    assert (invoice.buyer.name, invoice.seller.name) == ("Alfa Example", "Example Gas Exchange, S.A.")
    for change in (invoice.save, invoice.lines.get().save, invoice.files.delete):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            change()


def test_an_invoice_names_the_account_of_its_date(pair):
    fee("participation", "500")
    set_account(None, iban="es36 0000 0000 0500 0000 0001", valid_from=date(2026, 11, 3))
    set_account(None, iban="ES8200000000000000000000", valid_from=date(2026, 11, 4))
    assert issue_month(OCTOBER).issued[0].iban == "ES3600000000050000000001"


@pytest.mark.parametrize(("days", "due"), [(15, 18), (0, 5), (4, 10)])
def test_the_due_date_is_a_working_day_at_least_two_days_on(settings, days, due):
    # 7 and 8 November are a weekend, and the 9th is a holiday in Madrid.
    settings.INVOICE_PAYMENT_DAYS = days
    assert issuing.due_date(date(2026, 11, 3)) == date(2026, 11, due)


def test_a_live_instance_says_all_that_it_lacks(monkeypatch):
    monkeypatch.setattr("common.instance.is_test", lambda: False)
    Operator.objects.all().delete()
    BankAccount.objects.all().delete()
    with pytest.raises(Refused, match=r"(?s)operator's name.*No account.*MIBGAS_SIGNING_KEY"):
        issue_month(OCTOBER)


def test_a_preview_shows_the_amounts_and_writes_nothing(pair):
    fee("participation", "100")
    assert [draft.total for draft in preview_month(OCTOBER).drafts] == [Decimal(121)] * 2
    assert numbers() == []


def test_a_trade_cancelled_while_its_invoice_is_being_made_is_not_billed(pair, monkeypatch):
    fee("trading", "0.01")
    trade(*pair, 100)
    wrong = trade(*pair, 900)
    overtake(monkeypatch, lambda: TradeCancellation.objects.create(trade=wrong, at=clock.now(), reason="Error"))
    issue_month(OCTOBER)
    assert lines_of(pair[0]) == lines_of(pair[1]) == [("trading", 100, "1.00")]


def test_a_document_that_cannot_be_made_holds_back_that_invoice_alone(pair, monkeypatch):
    fee("participation", "500")
    overtake(monkeypatch, lambda: 1 / 0)
    outcome = issue_month(OCTOBER)
    assert [each.agent for each in outcome.held_back] == [pair[0]]
    assert numbers() == ["F2026-000001"]


def test_documents_made_ahead_are_made_again_when_their_numbers_move(pair, monkeypatch):
    class Pool(nullcontext):
        size = 2

        def __enter__(self):
            return self

        def start(self, template, context):
            invoice = context["invoice"]
            return lambda: 1 / 0 if invoice.agent == pair[1] else invoice.number.encode()

    monkeypatch.setattr("invoicing.monthly_run.PdfPool", Pool)
    monkeypatch.setattr("invoicing.monthly_run.POOL_FROM_AGENTS", 1)
    fee("participation", "500")
    for _ in range(4):
        make_agent("Gamma Example")
    assert [each.agent for each in issue_month(OCTOBER).held_back] == [pair[1]]
    assert numbers() == [f"F2026-00000{n + 1}" for n in range(5)]
    assert all(bytes(invoice.files.pdf) == invoice.number.encode() for invoice in Invoice.objects.all())


def test_an_agent_is_told_of_its_invoice():
    fee("participation", "500")
    agent = make_agent(invoicing_email="accounts@agent.example")
    issue_month(OCTOBER)
    text = agent.messages.get(topic="invoices").text
    assert text.startswith("Invoice F2026-000001, of 605.00 €, is due on 2026-11-18.")
    assert OutboxMessage.objects.filter(destination="accounts@agent.example").count() == 1


@pytest.mark.parametrize("method", ["obstacles", "agreed_unchanged"])
def test_a_draft_that_is_incomplete_or_outdated_is_held_back(pair, monkeypatch, method):
    answers = {
        "obstacles": lambda fees, agent: ["Its report is not final."] if agent == pair[0] else [],
        "agreed_unchanged": lambda fees, draft: draft.agent != pair[0],
    }
    monkeypatch.setattr(f"invoicing.monthly_fees.MonthlyFees.{method}", answers[method])
    fee("participation", "500")
    assert [each.agent for each in issue_month(OCTOBER).held_back] == [pair[0]]
    assert numbers() == ["F2026-000001"]
