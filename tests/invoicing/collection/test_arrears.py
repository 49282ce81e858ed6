from datetime import date

import pytest
from django.urls import reverse

from agents.disqualification.operations import lift, unlifted
from common import clock, four_eyes
from common.errors import Refused
from invoicing.arrears import defaulters, penalties
from invoicing.arrears.lateness import awaiting_penalty
from invoicing.arrears.tasks import pursue_arrears
from invoicing.models import Invoice
from invoicing.payments import operations
from invoicing.payments.balances import with_balance
from invoicing.payments.models import Movement
from mibgas_site.demo import collection
from tests.factories import make_staff
from tests.invoicing.collection.builders import invoice, load, norma43, standing


@pytest.fixture
def on(set_clock):
    def run_jobs_on(day, *movements, statement=True):
        set_clock(f"{day} 10:00")
        if statement:
            load(norma43(*movements, until=day))
        pursue_arrears()
        pursue_arrears()

    return run_jobs_on


def penalty_totals():
    return list(Invoice.objects.filter(kind="penalty").values_list("total", flat=True))


def reminded(issued):
    return [str(each.sent_on) for each in issued.reminders.all()]


def test_from_the_first_reminder_to_the_lifting(agent, on, client, mails):
    october = invoice(agent, "100")
    assert october.due_date == date(2026, 11, 18)
    on("2026-11-18")
    assert (reminded(october), penalty_totals()) == ([], [])

    on("2026-11-19", statement=False)
    assert (reminded(october), penalty_totals()) == (["2026-11-19"], [])
    assert any(f"{october} was due" in mail.get_body().get_content() for mail in mails())
    on("2026-11-20")
    assert penalty_totals() == [50]

    on("2026-12-01")
    november = invoice(agent, "200")
    # The penalty is overdue too, but earns none, and is not a second invoice of fees.
    on("2026-12-15")
    assert (reminded(october), penalty_totals(), defaulters.candidates()) == (["2026-11-19", "2026-12-01"], [50], {})

    on("2026-12-17")
    assert (penalty_totals(), unlifted().count()) == ([50, 50], 0)
    four_eyes.switch(None, False)
    client.force_login(make_staff("finance"))
    assert f"{october}, {november}" in client.get(reverse("admin:invoicing_arrears")).text
    client.post(reverse("admin:invoicing_arrears_disqualify"), {"agent": agent.pk})

    on("2026-12-18", ("2026-12-18", "99.99", october.number))
    assert unlifted().get().cause == "unpaid_invoices"
    on("2026-12-21", ("2026-12-21", "0.01", october.number))
    assert not unlifted().exists()
    on("2026-12-24")
    assert (standing(november), reminded(november)) == (("overdue", "200.00"), ["2026-12-17", "2026-12-24"])
    assert penalty_totals() == [50, 50]


def test_automatic_disqualification_yields_to_a_credit_and_to_staff(agent, on):
    defaulters.set_policy(None, automatic_penalty=False, automatic_disqualification=True)
    first, _second = invoice(agent, "100"), invoice(agent, "100")
    on("2026-11-19")
    assert unlifted().count() == 1
    invoice(agent, "-100", corrects=first)
    assert not unlifted().exists()
    invoice(agent, "100")
    on("2026-12-15")
    lift(make_staff("operations"), unlifted().get(), "A plan of payments")
    on("2026-12-16")
    assert (unlifted().count(), penalty_totals()) == (0, [])


def test_the_day_of_booking_decides_the_penalty(agent, on):
    punctual, late, unplaced = invoice(agent, "100"), invoice(agent, "200"), invoice(agent, "300")
    paid = ("2026-11-18", "100", punctual.number), ("2026-11-19", "200", late.number), ("2026-11-17", "300", "?")
    on("2026-11-25", *paid)
    assert penalty_totals() == []
    operations.assign(None, Movement.objects.get(amount=300), {unplaced: 300})
    assert list(awaiting_penalty()) == [late]
    penalties.waive(None, late, "The bank's fault")
    with pytest.raises(Refused, match="decided already"):
        penalties.charge(None, late)


def test_the_demo_leaves_one_invoice_late(agent, set_clock):
    invoice(agent, "100"), invoice(agent, "200"), invoice(agent, "300")
    set_clock("2026-12-01 10:00")
    collection.seed(clock.now())
    assert sorted(with_balance().values_list("state", flat=True)) == ["overdue", "paid", "paid"]
