from datetime import date

import pytest
from django.urls import reverse

from common.models import AuditEntry
from products.models import CalendarChange, ExtendedDay, HorizonChange, LimitChange
from tests.factories import make_staff

CHANGES = [
    (CalendarChange, {"calendar": "mibgas", "day": "2026-12-24", "state": "closed"}, "Trading days of MIBGAS"),
    (HorizonChange, {"product": "mibgas/pvb-year", "ahead": 36, "effective_from": "2027-01-01"}, "Year PVB: 36 months"),
    (ExtendedDay, {"product": "mibgas/pvb-day", "gas_day": "2026-12-29", "listed_from": "2026-12-24"}, "Daily PVB"),
    (
        LimitChange,
        {"product": "mibgas/", "limit": "max_price", "value": "180.5", "effective_from": "2027-01-01"},
        "180.500 €/MWh",
    ),
]


@pytest.fixture(autouse=True)
def operator(db, client, set_clock):
    set_clock("2026-11-03 10:00")
    client.force_login(user := make_staff("operations"))
    return user


def url(model, page, *args):
    return reverse(f"admin:products_{model._meta.model_name}_{page}", args=args)


@pytest.mark.parametrize(("model", "fields", "shown"), CHANGES)
def test_operations_issue_and_withdraw_a_change(client, operator, model, fields, shown):
    assert url(model, "issue") in client.get(url(model, "changelist")).text
    assert client.post(url(model, "issue"), fields | {"reason": "Instruction 7"}, follow=True).redirect_chain
    assert shown in client.get(url(model, "changelist")).text
    pk = model.objects.get().pk
    assert url(model, "withdraw", pk) in client.get(url(model, "change", pk)).text
    client.post(url(model, "withdraw", pk), {"reason": "Entered by mistake"})
    assert not model.objects.exists()
    assert AuditEntry.objects.filter(user=operator, details__contains="Instruction 7").count() == 2


@pytest.mark.parametrize(("model", "fields", "shown"), CHANGES)
def test_other_roles_only_read(client, model, fields, shown):
    client.post(url(model, "issue"), fields | {"reason": "Instruction 7"})
    client.force_login(make_staff("auditor", "finance", "admissions", "supervision"))
    assert shown in client.get(url(model, "changelist")).text
    assert client.post(url(model, "issue"), fields | {"reason": "Mine"}).status_code == 403
    assert client.post(url(model, "withdraw", model.objects.get().pk), {"reason": "Mine"}).status_code == 403


def test_a_refusal_is_shown_on_the_form(client):
    fields = {"calendar": "mibgas", "day": "2026-12-25", "state": "closed", "reason": "Christmas"}
    assert "2026-12-25 is already closed" in client.post(url(CalendarChange, "issue"), fields).text


def test_the_calendar_offers_each_day_its_opposite(client):
    page = client.get(reverse("admin:products_calendar"), {"year": 2025}).text
    assert "255 open days" in page
    assert "day=2025-12-25&amp;state=open" in page
    assert "day=2025-12-24&amp;state=closed" in page


def test_the_list_of_a_day(client):
    page = reverse("admin:products_listed")
    assert "GMES 2702" in client.get(page).text
    assert "day=2026-12-28" in client.get(page, {"day": date(2026, 12, 25)}).text
    assert "2090" in str(client.get(page, {"day": "9999-12-31"}).context["form"].errors["day"])
