from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from common import clock
from common.models import AuditEntry
from invoicing.books import dashboard
from invoicing.books.statements import statement_of
from invoicing.payments.models import Allocation
from tests.factories import api_client_for, make_agent, make_agent_user
from tests.invoicing.books.ledger import pay, write_invoice

START, TODAY = date(2026, 1, 1), date(2026, 11, 3)


def ages_on(day):
    return list(dashboard.figures(START, day, day).overdue_by_age.values())


def test_the_dashboard(ledger):
    board = dashboard.figures(START, TODAY, TODAY)
    assert (board.billed, board.collected) == (Decimal("2183.50"), 452)
    assert (board.outstanding, board.overdue) == (Decimal("1731.50"), 1379)
    assert [(each.month.month, each.billed, each.collected) for each in board.months] == [
        (8, 1452, 452),
        (9, -121, 0),
        (10, 500, 0),
        (11, Decimal("352.50"), 0),
    ]
    assert [(name.split(", ")[-1], amount) for name, amount in board.revenue.items()] == [
        ("PVB", 1500),
        ("TVB", 400),
        ("Late payment penalty", 50),
        ("Market maker's rebate", -50),
    ]
    assert dashboard.figures(date(2026, 10, 2), date(2026, 10, 2), TODAY).billed == 500


def test_debt_ages_from_the_day_after_it_is_due(ledger):
    assert ages_on(date(2026, 10, 17)) == [0, 879, 0, 0]  # F-1's sixtieth day
    assert ages_on(date(2026, 10, 19)) == [0, 0, 879, 0]  # F-2's due date
    assert ages_on(date(2026, 10, 20)) == [500, 0, 879, 0]


def test_an_increase_ages_from_its_own_due_date(ledger):
    write_invoice(
        ledger.alfa, "R-2", "2026-10-05", "2026-10-20", "21", [("agreed", "100", "mainland", 21, None)], ledger.first
    )
    assert ages_on(TODAY) == [621, 0, 879, 0]
    pay(ledger.first, "2026-11-02", "900")
    assert ages_on(TODAY) == [600, 0, 0, 0]


@pytest.mark.parametrize("page", ["dashboard", "statements", "invoice_changelist"])
def test_more_invoices_cost_no_more_queries(finance, page):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert finance.get(reverse(f"admin:invoicing_{page}")).status_code == 200
        return len(made)

    def count():
        queries()
        return queries()

    before = count()
    for number in range(4, 8):
        lines = [("agreed", "10", "eu", 0, None)]
        pay(write_invoice(make_agent(), f"F-{number}", "2026-09-01", "2026-09-16", "0", lines), "2026-09-20", "4")
    assert count() == before


def test_the_statement_runs_from_its_opening_balance(client, ledger):
    client.force_login(make_agent_user(ledger.alfa, "invoices"))
    assert client.get("/portal/statement/?since=2026-08-20&format=csv").getvalue().decode().splitlines() == [
        "date,kind,document,due_date,debit,credit,balance",
        "2026-08-20,opening_balance,,,,,1452.00",
        "2026-08-20,payment,F-1,,0.00,452.00,1000.00",
        "2026-09-10,rectification,R-1,,0.00,121.00,879.00",
        "2026-11-02,monthly,F-3,2026-11-17,352.50,0.00,1231.50",
    ]
    assert AuditEntry.objects.get(action="statement.exported").subject_id == str(ledger.alfa.pk)
    page = client.get("/portal/statement/").text
    assert "1,231.50" in page and "F-2" not in page


def test_finance_finds_each_agents_statement(finance, ledger):
    listing = finance.get(reverse("admin:invoicing_statements"), {"q": "alfa"}).text
    url = reverse("admin:invoicing_statement", args=[ledger.alfa.pk])
    assert all(text in listing for text in (url, "1,683.50", "1,231.50", "879.00")) and "Beta" not in listing
    assert "1,231.50" in finance.get(url).text
    assert finance.get(url, {"format": "xlsx"}).content.startswith(b"PK")


def test_a_payment_that_is_undone_never_counted(ledger):
    paid = ledger.payment
    same = {"kind": paid.kind, "movement": paid.movement, "invoice": paid.invoice, "day": paid.day}
    Allocation.objects.create(reverses=paid, amount=-452, made_at=clock.now(), **same)
    assert [each.balance for each in statement_of(ledger.alfa, START, TODAY).movements] == [
        1452,
        1331,
        Decimal("1683.50"),
    ]


def test_a_registration_fee_is_paid_before_it_is_invoiced(ledger):
    agent, lines = make_agent(), [("registration", "100", "mainland", 21, None)]
    write_invoice(agent, "F-4", "2026-11-02", "2026-11-02", "21", lines, kind="registration")
    assert [each.balance for each in statement_of(agent, START, TODAY).movements] == [-121, 0]


def test_the_api_shows_and_filters_by_state(ledger):
    api = api_client_for(make_agent_user(ledger.alfa, "invoices"), ledger.alfa)

    def listed(query):
        found = api.get(f"/api/v1/invoices/?{query}").json()["results"]
        return [(each["number"], each["paid"], each["outstanding"], each["state"]) for each in found]

    assert listed("state=overdue") == [("F-1", "452.00", "879.00", "overdue")]
    assert listed("since=2026-11-02") == [("F-3", "0.00", "352.50", "open")]
    assert listed("kind=rectification") == [("R-1", "0.00", "0.00", "with_original")]
    assert [each["corrects"] for each in api.get("/api/v1/invoices/").json()["results"]] == [None, "F-1", None]
    assert api.get("/api/v1/invoices/?state=late").status_code == 400


def test_an_invoices_page_shows_its_payments_and_rectifications(finance, ledger):
    expected = ("F-1", "R-1", "A trade was cancelled", "20 Aug 2026", "1,331.00", "879.00")
    chain = (ledger.first, ledger.credit)
    pages = [finance.get(reverse("admin:invoicing_invoice_change", args=[each.pk])).text for each in chain]
    finance.force_login(make_agent_user(ledger.alfa, "invoices"))
    pages += [finance.get(f"/portal/invoices/{each.pk}/").text for each in chain]
    assert [text for page in pages for text in expected if text not in page] == []
    assert finance.get(f"/portal/invoices/{ledger.second.pk}/").status_code == 404


def test_two_states_stay_chosen_during_a_search(finance):
    page = finance.get(reverse("admin:invoicing_invoice_changelist") + "?state=open&state=overdue&q=alfa")
    assert [each.number for each in page.context["cl"].result_list] == ["F-3", "F-1"]
    assert all(f'type="hidden" name="state" value="{state}"' in page.text for state in ("open", "overdue"))


def test_an_invoices_page_leads_to_its_trades_verification_and_correction(finance, ledger):
    pk = ledger.first.pk
    page = finance.get(reverse("admin:invoicing_invoice_change", args=[pk])).text
    assert reverse("admin:invoicing_line", args=[pk, 2]) in page
    for button, target in (("verify", "verify_stored"), ("rectify", "rectify")):
        url = reverse(f"admin:invoicing_invoice_{button}", args=[pk])
        assert url in page and finance.get(url).url == reverse(f"admin:invoicing_{target}", args=[pk])
    finance.force_login(make_agent_user(ledger.alfa, "invoices"))
    page = finance.get(f"/portal/invoices/{pk}/").text
    routes = {"invoice_line": [pk, 2], "verify_stored_invoice": [pk], "invoice_claims": [pk]}
    assert all(reverse(f"portal:{name}", args=arguments) in page for name, arguments in routes.items())
