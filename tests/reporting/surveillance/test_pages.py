import ast
from datetime import date
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import Group
from django.urls import reverse

import reporting
from agents.privacy.holdings import all_holdings
from common.models import Alert, AuditEntry, Document, OutboxMessage
from reporting.surveillance import thresholds
from reporting.surveillance.models import AgentLink, SupervisionEntry, Thresholds
from tests.factories import make_staff
from tests.pages import table_rows
from tests.reporting.surveillance.conftest import sell

SECRET_PACKAGES = ("surveillance", "cases")


def page(name, *arguments):
    return reverse(f"admin:reporting_{name}", args=arguments)


@pytest.fixture
def supervisor(ana, client):
    user = make_staff("supervision")
    client.force_login(user)
    return user


def record_link(client, first, second, **changes):
    link = {"first": first.agent.pk, "second": second.agent.pk, "ground": "One owner", "valid_from": "2026-11-01"}
    return client.post(page("agentlink_add"), link | changes)


def set_thresholds(client, **changes):
    form = client.get(page("thresholds_set")).context["form"]
    return client.post(page("thresholds_set"), form.initial | {"reason": "Review"} | changes)


def test_a_supervisor_reads_an_alert_and_dismisses_it(client, supervisor, ana, ben, close):
    record_link(client, ana, ben)
    sell(ana, ben, "10@30.5")
    [alert] = close()
    client.force_login(supervisor)
    assert "traded a quantity of 10" in client.get(page("surveillancealert_changelist"), {"state": "waiting"}).text
    detail = client.get(page("surveillancealert_change", alert.pk))
    assert table_rows(detail)[0][2:] == ["Continuous market", "Example Ben, S.A.", "Example Ana, S.A.", "10", "30.500"]
    assert "One owner" in detail.text
    client.post(page("case_dismiss_alert", alert.pk), {"reason": "A declared transfer"})
    assert "A declared transfer" in client.get(page("surveillancealert_change", alert.pk)).text
    assert "traded a quantity" not in client.get(page("surveillancealert_changelist"), {"state": "waiting"}).text


def test_a_link_is_checked_and_ended(client, supervisor, ana, ben, cruz):
    assert "Choose two different agents" in record_link(client, ana, ana).text
    assert "cannot be before the first" in record_link(client, ana, ben, valid_until="2026-10-01").text
    record_link(client, ana, ben)
    ending = {"second": cruz.agent.pk, "ground": "Sold", "valid_from": "2026-11-01", "valid_until": "2026-11-02"}
    client.post(page("agentlink_change", AgentLink.objects.get().pk), ending)
    assert list(AgentLink.objects.values_list("second", "valid_until")) == [(ben.agent.pk, date(2026, 11, 2))]
    assert [entry.action for entry in SupervisionEntry.objects.order_by("id")] == ["link.recorded", "link.changed"]


def test_thresholds_are_dated_checked_and_audited(client, supervisor):
    assert "before today" in set_thresholds(client, effective_from="2026-11-02").text
    for bad in "0", "1.234", "101", "":
        assert "otc_price_percent" in set_thresholds(client, otc_price_percent=bad).context["form"].errors
    assert not Thresholds.objects.exists()
    set_thresholds(client, effective_from="2026-11-04", otc_price_percent="7")
    assert [thresholds.in_force(date(2026, 11, day)).otc_price_percent for day in (3, 4)] == [5, 7]
    entry = SupervisionEntry.objects.get()
    assert (entry.user, entry.details) == (
        supervisor,
        '{"reason": "Review", "changes": {"otc_price_percent": ["5", "7"]}}',
    )
    assert "Least distance" in client.get(page("thresholds_change", Thresholds.objects.get().pk)).text


def test_nothing_reaches_a_shared_record_or_another_role(client, supervisor, ana, ben, close):
    def shared_records():
        return [model.objects.count() for model in (AuditEntry, Alert, OutboxMessage, Document)]

    sell(ana, ben, "10@30")
    close()
    client.force_login(supervisor)
    before = shared_records()
    record_link(client, ana, ben)
    set_thresholds(client, otc_price_percent="7")
    [alert] = close()
    client.post(page("case_dismiss_alert", alert.pk), {"reason": "A declared transfer"})
    assert (shared_records(), SupervisionEntry.objects.count()) == (before, 4)

    client.force_login(make_staff("auditor", "operations", "finance", "admissions"))
    assert "surveillance" not in client.get(reverse("admin:index")).text.lower()
    for view in "change", "history", "delete":
        answers = {client.get(page(f"surveillancealert_{view}", pk)).status_code for pk in (alert.pk, alert.pk + 1)}
        assert answers == {403}


def test_no_other_role_and_no_export_is_given_a_secret_table(db):
    secret = [model for model in apps.get_models() if model.__module__.split(".")[1] in SECRET_PACKAGES]
    names = [model._meta.model_name for model in secret]
    readers = Group.objects.filter(
        permissions__content_type__app_label="reporting", permissions__content_type__model__in=names
    )
    assert {group.name for group in readers} == {"supervision"}
    assert not set(secret) & {holding.model for holding in all_holdings()}


def test_secret_packages_import_no_shared_channel():
    shared = {f"common.{name}" for name in ("audit", "alerts", "outbox", "mail", "four_eyes")} | {"agents.messaging"}
    for package in SECRET_PACKAGES:
        for file in (Path(reporting.__file__).parent / package).rglob("*.py"):
            imports = [node for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.ImportFrom)]
            names = {
                name for node in imports for each in node.names for name in (node.module, f"{node.module}.{each.name}")
            }
            assert not names & shared, file
