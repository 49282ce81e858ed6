import io
import zipfile
from datetime import date

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from agents.models import Agent
from common import clock
from common.models import Alert, AuditEntry
from invoicing import review, run_calendar, run_queue
from invoicing.models import BankAccount, Invoice, InvoiceRun
from invoicing.monthly_run import issue_month
from invoicing.tasks import carry_out_monthly_runs as work
from invoicing.tasks import watch_invoicing_deadline
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import OCTOBER, fee, trade
from trading.models import TradeCancellation

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

PAGE = "/admin/invoicing/invoicerun/month/?month=2026-10"


@pytest.fixture
def pair():
    fee("participation", "1000")
    fee("trading", "0.01")
    return make_agent("Alfa Example"), make_agent("Beta Example")


@pytest.fixture
def finance(client):
    client.force_login(make_staff("finance"))
    return client


def press_issue(finance):
    return finance.post(PAGE, {"reviewed": review.last_preparation(OCTOBER).pk}, follow=True).text


def warnings():
    return [alert.text for alert in Alert.objects.filter(key__startswith="invoicing:", settled_at=None)]


def test_drafts_are_prepared_once_on_the_first_working_day(pair, set_clock):
    # 1 November is a Sunday, and Madrid keeps its holiday on the 2nd.
    set_clock("2026-10-20 10:00")
    run_queue.request_drafts(None, OCTOBER)
    run_queue.carry_out_requests()
    trade(*pair, 10_000, day=date(2026, 10, 30))
    for day, net in ("01", 1000), ("03", 1100), ("04", 1100):
        set_clock(f"2026-11-{day} 00:01")
        work()
        assert [draft.net for draft in review.drafts_left(OCTOBER)] == [net, net]
    assert (InvoiceRun.objects.count(), Invoice.objects.count()) == (2, 0)


def test_finance_reviews_a_month_and_a_worker_issues_it(finance, pair):
    make_agent("Gamma Example", vat_id="")
    assert "No drafts yet" in finance.get(PAGE).text
    assert "Preparing the drafts" in finance.post(PAGE, {"prepare": 1}, follow=True).text
    work()
    page = finance.get(PAGE).text
    assert all(text in page for text in ("Issue 2 invoices", "2,420.00", "Missing: VAT number"))
    press_issue(finance)
    assert "Waiting for a worker" in press_issue(finance)
    assert not Invoice.objects.exists()
    work()
    run = InvoiceRun.objects.get(step="issue")
    assert (run.state, run.agents_done, len(run.problems)) == ("done", 3, 1)
    assert warnings() == ["1 invoice(s) for 2026-10 are held back."]
    assert "F2026-000002" in finance.get(PAGE).text
    names = zipfile.ZipFile(io.BytesIO(finance.post(PAGE, {"zip": 1}).getvalue())).namelist()
    assert {"F2026-000001.xsig", "F2026-000002.pdf"} <= set(names)


def test_drafts_stand_beside_the_month_before_with_the_largest_change_first(finance, pair):
    leaver = make_agent("Leaver Example")
    issue_month(date(2026, 9, 1))
    leaver.segments.update(withdrawn_on=OCTOBER)
    trade(pair[1], make_agent("Newcomer Example"), 10_000)
    work()
    page = finance.get(PAGE)
    assert [(draft.agent.name, draft.total_before, change) for draft, _, change in page.context["drafts"]] == [
        ("Newcomer Example", None, 1331),
        ("Beta Example", 1210, 121),
        ("Alfa Example", 1210, 0),
    ]
    assert "Leaver Example: 1,210.00 €" in page.text
    assert [draft.agent for draft, *_ in finance.get(f"{PAGE}&q=alfa").context["drafts"]] == [pair[0]]


def test_the_page_costs_no_more_queries_for_more_agents(finance, pair, monkeypatch):
    monkeypatch.setattr("invoicing.admin.month.ROWS_PER_PAGE", 4)

    def queries():
        run_queue.request_drafts(None, OCTOBER)
        work()
        finance.get(PAGE)
        with CaptureQueriesContext(connection) as made:
            finance.get(PAGE)
        return len(made)

    for_two = queries()
    for _ in range(5):
        make_agent()
    assert queries() == for_two
    assert len(finance.get(f"{PAGE}&page=2").context["drafts"]) == 3


def test_what_changed_since_the_review_is_held_back_until_it_is_reviewed(finance, pair):
    steady, moved = make_agent(), make_agent()
    work()
    trade(pair[0], make_agent(admitted_on=date(2026, 10, 2)), 10_000)
    pair[1].segments.update(withdrawn_on=OCTOBER)
    Agent.objects.filter(pk=moved.pk).update(town="Getafe")
    press_issue(finance)
    work()
    assert [invoice.agent for invoice in Invoice.objects.all()] == [steady]
    page = finance.get(PAGE).text
    assert "Its draft came to 1,210.00 €, and it now comes to 1,331.00 €." in page
    assert "It was not among the drafts, and comes to 121.00 €." in page
    assert "Its total is that of its draft" in page
    assert "Beta Example had a draft, but now owes nothing." in page
    press_issue(finance)
    work()
    assert (Invoice.objects.count(), warnings()) == (4, [])
    assert "Nothing is left to issue for October 2026" in finance.get(PAGE).text


def test_drafts_prepared_again_by_a_colleague_must_be_seen_first(finance, pair):
    work()
    seen = review.last_preparation(OCTOBER)
    run_queue.request_drafts(None, OCTOBER)
    assert "A worker is busy" in press_issue(finance)
    work()
    assert "latest drafts" in finance.post(PAGE, {"reviewed": seen.pk}, follow=True).text
    assert not InvoiceRun.objects.filter(step="issue").exists()


def test_the_command_says_what_differs_from_the_drafts(pair, capsys):
    cancelled = trade(*pair, 10_000)
    work()
    TradeCancellation.objects.create(trade=cancelled, at=clock.now(), reason="Manifest error")
    call_command("issue_invoices", "--month", "2026-10")
    assert "F2026-000001: Its draft came to 1,331.00 €, and it now comes to 1,210.00 €." in capsys.readouterr().err


def test_the_page_says_why_a_month_cannot_be_issued(finance, pair):
    assert "has not ended" in finance.post(PAGE.replace("-10", "-11"), follow=True).text
    assert "Write the month as in" in finance.post(PAGE.replace("-10", "-13")).text
    work()
    press_issue(finance)
    BankAccount.objects.all().delete()
    work()
    assert InvoiceRun.objects.first().state == "stopped"
    assert "No account to be credited" in finance.get(PAGE).text
    assert warnings()[0].startswith("The monthly run for 2026-10 stopped. No account")


def test_a_run_whose_worker_died_is_taken_over(pair, set_clock):
    run_queue.request_automatic_issue(OCTOBER)
    InvoiceRun.objects.update(state="running", touched_at=clock.now())
    work()
    assert Invoice.objects.count() == 0
    set_clock("2026-11-03 10:02")
    work()
    assert Invoice.objects.count() == 2


def test_automatic_issue_waits_for_its_day_and_tries_again_daily(finance, pair, set_clock):
    address = reverse("admin:invoicing_automatic")
    assert "less than or equal to 15" in finance.post(address, {"working_day": 16}).text
    finance.post(address, {"working_day": 2})
    assert AuditEntry.objects.filter(action="invoice_run.automatic_set").count() == 1
    Agent.objects.filter(pk=pair[0].pk).update(address="")

    def invoices_on(day):
        set_clock(f"2026-11-{day} 10:00")
        work()
        work()
        return Invoice.objects.count()

    assert (invoices_on("03"), invoices_on("04")) == (0, 1)
    pair[0].save()
    assert (invoices_on("04"), invoices_on("05"), invoices_on("06")) == (1, 2, 2)
    assert InvoiceRun.objects.filter(step="issue").count() == 2
    run_calendar.set_automatic_day(None, None)
    assert run_calendar.automatic_day() is None


def test_finance_is_warned_as_the_fifteenth_working_day_nears(pair, set_clock):
    # The 2nd and the 9th are holidays, so the tenth working day is the 17th and the fifteenth the 24th.
    def warnings_on(day):
        set_clock(f"2026-11-{day} 08:00")
        watch_invoicing_deadline()
        return warnings()

    near = "Invoices for 2026-10 are still to be issued. The last day is 2026-11-24 (rule 6.2.4)."
    assert [warnings_on(day) for day in (16, 17, 18, 20, 24)] == [[], [near], [near], [near], [near]]
    assert Alert.objects.filter(key__startswith="invoicing:").count() == 3
    assert "are late" in warnings_on(25)[0]
    issue_month(OCTOBER)
    assert warnings_on(25) == []
