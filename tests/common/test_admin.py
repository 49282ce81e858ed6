import pytest
from django.forms import model_to_dict
from django.urls import reverse

from common import audit
from common.admin.bases import AuditedAdmin
from common.errors import Refused
from common.models import AuditEntry, Operator
from tests.factories import make_agent, make_staff

pytestmark = pytest.mark.django_db

OPERATOR = "/admin/common/operator/1/change/"


def edit_operator(client, role="finance", **changes):
    client.force_login(make_staff(role))
    return client.post(OPERATOR, model_to_dict(Operator.objects.get()) | changes)


def test_a_change_is_audited_without_its_values(client):
    assert edit_operator(client, town="Getafe").status_code == 302
    entry = AuditEntry.objects.latest("id")
    assert (entry.action, entry.details) == ("operator.changed", '{"fields": ["town"]}')


def test_a_refusal_undoes_the_change_and_keeps_what_was_typed(client, monkeypatch):
    save = AuditedAdmin.save_model

    def save_then_refuse(*args):
        save(*args)
        raise Refused("too_late", "It is too late for that.")

    monkeypatch.setattr(AuditedAdmin, "save_model", save_then_refuse)
    page = edit_operator(client, town="Getafe").text
    assert "It is too late for that." in page
    assert 'value="Getafe"' in page
    assert Operator.objects.get().town == "Madrid"
    assert not AuditEntry.objects.filter(action="operator.changed").exists()


def test_the_operators_numbers_are_checked(client):
    page = edit_operator(client, vat_id="ESA00000001", eic="21XEXAMPLE")
    assert page.context["adminform"].form.errors.keys() == {"vat_id", "eic"}


def test_only_finance_changes_the_operator(client):
    assert edit_operator(client, role="auditor", town="Getafe").status_code == 403


def test_not_even_a_superuser_edits_the_audit_trail(client, admin_user):
    edit_operator(client, town="Getafe")
    client.force_login(admin_user)
    entry = f"/admin/common/auditentry/{AuditEntry.objects.latest('id').pk}"
    assert "operator.changed" in client.get(f"{entry}/change/").text
    assert client.post(f"{entry}/change/").status_code == 403
    assert client.post(f"{entry}/delete/").status_code == 403


def test_staff_pages_show_the_test_mark_and_the_market_clock(client, set_clock):
    set_clock("2026-11-03 10:00")
    client.force_login(make_staff("auditor"))
    page = client.get("/admin/common/auditentry/").text
    assert "Test instance" in page
    assert "Tue 3 Nov 2026, 10:00" in page


def test_the_audit_trail_is_searched_by_person_action_subject_and_detail(client):
    clerk, agent = make_staff("admissions"), make_agent("Example Needle, S.A.")
    audit.record(clerk, "agent.renamed", agent, reason="merger")
    audit.record(None, "something.else")
    client.force_login(make_staff("auditor"))
    for words in clerk.username, "renamed", "needle", "merger":
        page = client.get(reverse("admin:common_auditentry_changelist"), {"q": words, "action": "agent.renamed"})
        assert [entry.action for entry in page.context["cl"].result_list] == ["agent.renamed"], words
    assert not client.get(reverse("admin:common_auditentry_changelist"), {"q": "absent"}).context["cl"].result_list
