from decimal import Decimal

import pytest
from django.db.models import Sum

from invoicing.payments.balances import balance_of, with_balance
from tests.factories import make_agent
from tests.invoicing.collection.builders import invoice, standing

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


@pytest.mark.parametrize(("credit", "expected"), [("-100.00", ("credited", "0.00")), ("-99.99", ("overdue", "0.01"))])
def test_only_a_full_credit_ends_the_delay(set_clock, credit, expected):
    agent = make_agent()
    issued = invoice(agent, "100.00")
    set_clock(f"{issued.due_date} 23:00")
    assert standing(issued) == ("open", "100.00")
    set_clock("2026-12-15 10:00")
    assert standing(issued) == ("overdue", "100.00")
    invoice(agent, credit, corrects=issued)
    assert standing(issued) == expected


def test_an_increase_has_its_own_due_date(set_clock):
    agent = make_agent()
    issued = invoice(agent, "100.00")
    set_clock("2026-12-15 10:00")
    invoice(agent, "20.50", corrects=issued)
    assert balance_of(issued).overdue == 100
    assert with_balance().aggregate(all=Sum("outstanding")) == {"all": Decimal("120.50")}


def test_a_registration_fee_owes_nothing():
    assert standing(invoice(make_agent(), "1000", kind="registration")) == ("paid", "0.00")
