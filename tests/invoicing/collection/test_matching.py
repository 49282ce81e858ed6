from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from agents.applications.models import RegistrationPayment
from common.errors import BadInput, Refused
from invoicing.payments import operations
from invoicing.payments.balances import waiting_movements
from invoicing.payments.models import Movement
from tests.agents.applications.builders import new_application
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import fee
from tests.invoicing.collection.builders import camt, invoice, load, norma43, standing

DAY = "2026-11-03"
PAID = ("paid", "0.00")


def test_partial_grouped_and_excess_payments(agent):
    first, second = invoice(agent, "100"), invoice(agent, "200")
    load(norma43((DAY, "40", "fra f2026 000001")))
    assert standing(first) == ("part_paid", "60.00")
    load(norma43((DAY, "290", f"{second}, {first}")))
    assert (standing(first), standing(second)) == (PAID, ("in_credit", "-30.00"))
    third = invoice(agent, "50")
    assert (standing(second), standing(third)) == (PAID, ("part_paid", "20.00"))
    operations.undo(None, Movement.objects.get(amount=290))
    assert [standing(each)[1] for each in (first, second, third)] == ["60.00", "200.00", "50.00"]


def test_by_payer_and_amount_and_what_is_in_doubt_waits(agent):
    small, large, others = invoice(agent, "100"), invoice(agent, "200"), invoice(make_agent(), "300")
    name = "GAS FICTICIO DEL EBRO SA"
    load(camt(DAY, ("300", name, "fees"), ("300", "Nobody", "fees"), ("7", name, ""), ("300", name, others.number)))
    assert (standing(small), standing(large), standing(others)) == (PAID, PAID, ("open", "300.00"))
    assert waiting_movements().count() == 3


def test_repeats_add_nothing_but_twins_both_count(agent, tmp_path):
    twin, earlier = (DAY, "10", "SAME"), ("2026-11-02", "5", "EARLIER")
    (tmp_path / "bank.n43").write_bytes(norma43(twin, twin))
    for _twice in range(2):
        call_command("import_file", "bank_statement", tmp_path / "bank.n43")
    assert load(norma43(earlier, twin, twin)).summary() == "1 new, 0 updated, 2 unchanged."
    assert load(camt(DAY, ("20", "Someone", "worded otherwise"))).totals["new"] == 0
    with pytest.raises(BadInput, match="another total"):
        load(camt(DAY, ("21", "Someone", "")))
    assert sorted(Movement.objects.values_list("amount", flat=True)) == [5, 10, 10]


def test_a_payment_entered_by_hand_counts_once_and_can_be_returned(agent):
    issued = invoice(agent, "100")
    operations.enter_by_hand(None, issued, Decimal(100), date(2026, 11, 2))
    load(norma43((DAY, "100", issued.number)))
    assert (standing(issued), waiting_movements().count()) == (PAID, 0)
    load(norma43((DAY, "-100", f"DEVOLUCION {issued}", "14")))
    booked = Movement.objects.exclude(statement=None)
    operations.record_return(None, booked.get(amount=-100), booked.get(amount=100))
    assert (standing(issued), waiting_movements().count()) == (("open", "100.00"), 0)


def test_a_return_opens_the_invoice_again(agent, mails):
    issued = invoice(agent, "100")
    load(norma43((DAY, "-100", f"DEVOLUCION {issued}", "14"), (DAY, "100", issued.number)))
    assert (standing(issued), waiting_movements().count()) == (("open", "100.00"), 0)
    assert any("returned your payment" in mail.get_body().get_content() for mail in mails())


def test_a_credit_is_refunded_once(agent):
    issued = invoice(agent, "100")
    load(norma43((DAY, "100", issued.number), (DAY, "-50", "REFUND")))
    invoice(agent, "-30", corrects=issued)
    debit = Movement.objects.get(amount=-50)
    operations.assign(None, debit, {issued: Decimal(30)})
    with pytest.raises(Refused, match="credit of only 0"):
        operations.assign(None, debit, {issued: Decimal(20)})
    assert standing(issued) == PAID


def test_a_registration_fee_comes_before_its_invoice(agent):
    fee("registration", "1000")
    applicant = new_application().agent
    load(camt(DAY, ("1210", applicant.name, "registration")))
    assert (RegistrationPayment.objects.get(agent=applicant).amount, waiting_movements().count()) == (1210, 0)


def test_finance_previews_imports_splits_and_sets_aside(agent, client):
    first, second = invoice(agent, "100"), invoice(agent, "200")
    client.force_login(make_staff("finance"))
    page = reverse("admin:invoicing_movement_import")
    preview = client.post(page, {"file": SimpleUploadedFile("bank.n43", norma43((DAY, "160", "UNKNOWN")))})
    assert ("Waiting for a person: 1" in preview.text, Movement.objects.count()) == (True, 0)
    client.post(page, {"upload": preview.context["upload"].pk})

    def post(action, **data):
        return client.post(reverse(f"admin:invoicing_movement_{action}", args=[Movement.objects.get().pk]), data)

    assert "only 160.00" in post("assign", invoice_0=first.pk, amount_0="161").text
    post("assign", invoice_0=first.pk, invoice_1=second.pk, amount_1="50")
    post("set_aside", note="A deposit")
    assert (standing(first), standing(second), waiting_movements().count()) == (PAID, ("part_paid", "150.00"), 0)
    post("undo")
    assert waiting_movements().get().unassigned == 160


def test_what_waits_is_listed_first(agent, client):
    load(norma43(("2026-11-02", "7", "UNKNOWN"), (DAY, "100", invoice(agent, "100").number)))
    client.force_login(make_staff("auditor"))
    listed = client.get(reverse("admin:invoicing_movement_changelist")).context["cl"].result_list
    assert [each.amount for each in listed] == [7, 100]
