import json
from dataclasses import asdict
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from axes.models import AccessAttempt
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import models
from django.http import Http404
from django.urls import reverse
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.access import actor_for
from agents.applications.models import Application
from agents.changes import operations
from agents.models import Agent, Membership
from agents.privacy import retention
from agents.privacy.holdings import all_holdings
from agents.privacy.models import Retention
from agents.privacy.tasks import erase_personal_data, follow_relationships
from agents.users import add_user
from agents.withdrawal import entering, process
from common import audit, clock, documents, outbox
from common.errors import BadFields, Refused
from common.models import AuditEntry, Document, OutboxMessage
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from tests.factories import make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee

pytestmark = pytest.mark.django_db

# In every personal value, and nowhere else.
MARK = "zzperson"


@pytest.fixture
def agent(set_clock, settings, tmp_path):
    set_clock("2026-11-03 10:00")
    settings.OUTBOX_DIR = settings.MEDIA_ROOT = tmp_path
    agent = make_agent(email=f"{MARK}@agent.example")
    boss = add_user(None, agent, f"{MARK}1", ["administrator"], email=f"{MARK}1@a.example", last_name=f"{MARK}-boss")
    add_user(None, agent, f"{MARK}2", ["trader"], email=f"{MARK}2@a.example")
    contact = {"general_name": f"{MARK}-contact", "general_email": f"{MARK}3@a.example"}
    operations.accept(None, operations.ask(actor_for(boss, agent), contact, f"Ask {MARK}"))
    application = Application.objects.create(
        agent=agent, segments=[], contact_name=MARK, contact_email=f"{MARK}4@a.example", opened_at=clock.now()
    )
    deed = documents.store(boss, SimpleUploadedFile(f"{MARK}.pdf", f"%PDF- {MARK}".encode()))
    application.attachments.create(kind="powers", document=deed, covers=[])
    application.remarks.create(from_staff=True, text=f"Dear {MARK}", written_at=clock.now())
    TOTPDevice.objects.create(user=boss, name=MARK)
    AccessAttempt.objects.create(username=boss.username, failures_since_start=1)
    return agent


def boss_of(agent):
    return agent.memberships.earliest("pk").user


def withdraw(agent):
    asked = entering.ask(actor_for(boss_of(agent), agent), ["futures"], clock.today(), f"Signed, {MARK}")
    process.begin(None, asked, clock.today())
    outbox.deliver_due()


def tables_with(text):
    """Reads every table, so that a copy which nobody declared is found too."""

    def holds(row):
        return any(text in str(bytes(cell) if isinstance(cell, memoryview) else cell) for cell in row)

    return {model.__name__ for model in apps.get_models() if any(map(holds, model._base_manager.values_list()))}


def opened(response):
    archive = ZipFile(BytesIO(response.content))
    return json.loads(archive.read("personal-data.json")), archive


def test_withdrawal_blocks_all_that_the_invoices_do_not_need(agent):
    withdraw(agent)
    for text in f"{MARK}-boss", f"{MARK}-contact", f"{MARK}2@", f"Dear {MARK}", f"Signed, {MARK}":
        assert tables_with(text) == {"Retention"}
    assert boss_of(agent).email == f"{MARK}1@a.example"
    with pytest.raises(Http404):
        documents.download(Document.objects.get())
    with pytest.raises(Refused, match="blocked"):
        operations.edit(None, agent, {"general_name": "Ana", "general_phone": "910000000"})


def test_after_five_years_no_table_holds_any_and_invoices_and_trail_stand(agent, set_clock, monkeypatch):
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    fee("participation", "100")
    issue_month(OCTOBER)
    buyer = asdict(Invoice.objects.get().buyer)
    withdraw(agent)

    set_clock("2031-11-02 23:59")
    erase_personal_data()
    assert "Retention" in tables_with(MARK)
    set_clock("2031-11-03 00:00")
    erase_personal_data()
    erase_personal_data()
    assert tables_with(MARK) == set()
    assert not boss_of(agent).is_active
    assert asdict(Invoice.objects.get().buyer) == buyer
    assert list(audit.find_faults()) == []
    assert AuditEntry.objects.filter(action="personal_data.erased").count() == 1


def test_a_refused_company_is_blocked_and_restored_if_it_comes_back(agent):
    Agent.objects.update(status="refused")
    follow_relationships()
    assert Retention.objects.get().erase_on == date(2031, 11, 3)
    assert agent.contacts.get().name == ""
    agent.contacts.update(email="new@a.example")

    Agent.objects.update(status="applicant")
    follow_relationships()
    assert agent.contacts.values_list("name", "email").get() == (f"{MARK}-contact", "new@a.example")
    assert documents.download(Document.objects.get()).status_code == 200
    assert not Retention.objects.exists()


def test_a_user_of_two_companies_goes_with_the_later(agent, set_clock):
    other, boss = make_agent(), boss_of(agent)
    Membership.objects.create(user=boss, agent=other, roles=["administrator"])
    withdraw(agent)
    assert boss_of(other).last_name == f"{MARK}-boss"
    set_clock("2027-11-03 10:00")
    withdraw(other)
    set_clock("2031-11-03 10:00")
    erase_personal_data()
    assert boss_of(other).username == f"{MARK}1"
    set_clock("2032-11-03 10:00")
    erase_personal_data()
    assert tables_with(MARK) == set()


def test_proceedings_postpone_the_erasure(agent, set_clock):
    withdraw(agent)
    with pytest.raises(BadFields, match="2031-11-03"):
        retention.postpone(None, Retention.objects.get(), date(2031, 11, 2), "Case 1")
    retention.postpone(None, Retention.objects.get(), date(2033, 1, 1), "Case 1")
    set_clock("2032-12-31 10:00")
    erase_personal_data()
    assert Retention.objects.get().erased_at is None


def test_five_years_from_a_leap_day():
    assert retention.years_after(date(2028, 2, 29), 5) == date(2033, 3, 1)


def test_old_mail_loses_its_address(agent):
    outbox.deliver_due()
    first = OutboxMessage.objects.earliest("pk")
    OutboxMessage.objects.filter(pk=first.pk).update(created_at=clock.at(date(2015, 1, 1)))
    erase_personal_data()
    assert list(OutboxMessage.objects.filter(destination="")) == [first]


def test_a_user_gets_its_own_data_and_the_administrator_the_companys(client, agent):
    make_agent_user(make_agent())
    client.force_login(agent.memberships.latest("pk").user)
    data, archive = opened(client.post(reverse("portal:personal_data")))
    assert [user["email"] for user in data["Users"]] == [f"{MARK}2@a.example"]
    assert archive.namelist() == ["personal-data.json"]

    client.force_login(boss_of(agent))
    data, archive = opened(client.post(reverse("portal:export_personal_data")))
    assert [user["username"] for user in data["Users"]] == [f"{MARK}1", f"{MARK}2"]
    assert archive.read(archive.namelist()[0]) == f"%PDF- {MARK}".encode()


def test_supervision_exports_blocked_data_and_the_trail_says_why(client, agent):
    withdraw(agent)
    client.force_login(make_staff("supervision"))
    assert f"{MARK}-" not in client.get(reverse("admin:agents_agent_change", args=[agent.pk])).text
    assert client.get(reverse("admin:agents_retention_changelist"), {"blocked__icontains": MARK}).status_code == 400
    page = reverse("admin:agents_agent_export_personal_data", args=[agent.pk])
    assert opened(client.post(page, {"ground": "authority"}))[0]["Contacts"][0]["name"] == f"{MARK}-contact"
    assert "authority" in AuditEntry.objects.get(action="personal_data.exported").details
    own = opened(client.post(page, {"ground": "request", "person": boss_of(agent).pk}))[0]
    assert own["Users"][0]["last_name"] == f"{MARK}-boss"


def test_every_table_with_an_address_or_a_document_is_declared():
    def is_personal(field):
        return isinstance(field, models.EmailField) or field.related_model is Document

    found = {
        model for model in apps.get_models() if not model._meta.proxy and any(map(is_personal, model._meta.fields))
    }
    undeclared = {model.__name__ for model in found - {holding.model for holding in all_holdings()}}
    # None of these belongs to an agent or an applicant in the register.
    not_an_agents = {
        "DocumentContent",
        "DocumentVersion",
        "Intermediary",
        "LinkRequest",
        "NoticeAddress",
        "Operator",
        "SupportingDocument",
    }
    assert undeclared <= not_an_agents
