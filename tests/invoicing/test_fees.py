from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from common.errors import BadInput, Refused
from common.models import AuditEntry
from invoicing.fees import remove_fee, set_fee
from invoicing.models import BankAccount, Fee
from invoicing.monthly_run import issue_month
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import OCTOBER, fee

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

ROW = {"kind": "trading", "segment": "futures", "amount": Decimal("0.0025"), "valid_from": date(2027, 1, 1)}


@pytest.mark.parametrize(
    ("notified_on", "too_soon", "first_allowed"),
    [
        (date(2026, 11, 3), date(2026, 12, 2), date(2026, 12, 3)),
        (date(2026, 1, 31), date(2026, 2, 27), date(2026, 2, 28)),
        (date(2025, 12, 15), date(2026, 1, 14), date(2026, 1, 15)),
    ],
)
def test_a_fee_needs_a_months_notice(notified_on, too_soon, first_allowed):
    with pytest.raises(BadInput, match=r"rule 6\.2\.1"):
        set_fee(None, **ROW | {"valid_from": too_soon}, notified_on=notified_on)
    set_fee(None, **ROW | {"valid_from": first_allowed}, notified_on=notified_on)
    assert Fee.objects.get().valid_from == first_allowed


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"kind": "storage"}, "kind: “storage”"),
        ({"segment": "moon"}, "segment: “moon”"),
        ({"family": "NBP"}, "family: “NBP”"),
        ({"amount": Decimal(-1)}, "amount: .* between"),
        ({"amount": Decimal("0.0000001")}, "at most 6 decimals"),
        ({"kind": "participation"}, "at most 2 decimals"),
    ],
)
def test_a_bad_fee_is_refused_by_field(change, problem):
    with pytest.raises(BadInput, match=problem):
        set_fee(None, **ROW | change)
    assert not Fee.objects.exists()


def test_an_invoiced_months_fees_cannot_change():
    make_agent()
    row = fee("participation", "500")
    issue_month(OCTOBER)
    assert fee("participation", "500") == row
    for change in (
        lambda: fee("participation", "600"),
        lambda: fee("trading", "0.01", valid_from=date(2026, 10, 31)),
        lambda: remove_fee(None, row),
    ):
        with pytest.raises(Refused, match="invoiced up to 2026-10-31"):
            change()
    fee("participation", "600", valid_from=date(2026, 11, 1))
    assert AuditEntry.objects.filter(action="fee.set").count() == 2


def test_finance_adds_corrects_and_removes_a_fee(client):
    client.force_login(make_staff("finance"))
    form = {**ROW, "family": "TTF", "notified_on": "2026-11-03"}
    refused = client.post(reverse("admin:invoicing_fee_add"), form | {"valid_from": "2026-12-01"})
    assert "rule 6.2.1" in refused.text
    client.post(reverse("admin:invoicing_fee_add"), form)
    row = Fee.objects.get()
    client.post(reverse("admin:invoicing_fee_change", args=[row.pk]), {"amount": "0.003", "notified_on": "2026-11-03"})
    assert "0.003 €/MWh" in client.get(reverse("admin:invoicing_fee_changelist")).text
    assert Fee.objects.get().family == "TTF"
    client.post(reverse("admin:invoicing_fee_delete", args=[row.pk]), {"post": "yes"})
    assert not Fee.objects.exists()


def test_finance_enters_a_checked_account(client):
    client.force_login(make_staff("finance"))
    url, form = reverse("admin:invoicing_bankaccount_add"), {"valid_from": "2026-12-01"}
    assert "check digits" in client.post(url, form | {"iban": "ES83 0000 0000 0000 0000 0000"}).text
    for bic in ("", "examesmm"):
        client.post(url, form | {"iban": "es82 0000 0000 0000 0000 0000", "bic": bic})
    account = BankAccount.objects.get(valid_from="2026-12-01")
    assert (account.iban, account.bic) == ("ES8200000000000000000000", "EXAMESMM")
