from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.db.models import Sum

from agents.models import Agent
from common import audit, triggers
from common.models import AuditEntry, Instance
from common.pdf import render_pdf
from common.revision import current_revision, expire, per_revision
from products.models import Contract
from tests.factories import make_agent, make_staff

pytestmark = pytest.mark.django_db


def contract(code, tick):
    days = {"first_delivery": "2027-01-01", "last_delivery": "2027-01-01"}
    return Contract.objects.create(venue="v", code=code, volume_mwh=1, tick=Decimal(tick), **days)


def test_decimals_are_summed_and_compared_exactly():
    contract("a", "0.1")
    contract("b", "0.2")
    assert str(Contract.objects.aggregate(total=Sum("tick"))["total"]) == "0.300"
    assert Contract.objects.get(tick__gt=Decimal("0.199")).code == "b"


def test_a_decimal_is_never_rounded_in_silence():
    with pytest.raises(ValueError, match="more than 3 decimals"):
        contract("a", "0.0005")


@pytest.mark.parametrize("change", [lambda rows: rows.update(action="other"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_an_append_only_record(change):
    audit.record(None, "test.done")
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        change(AuditEntry.objects.all())


def test_an_altered_audit_entry_breaks_the_chain():
    triggers.drop()
    first = audit.record(make_staff(), "agent.admitted", make_agent(), segment="futures")
    audit.record(None, "test.done")
    assert list(audit.find_faults()) == []
    AuditEntry.objects.filter(pk=first.pk).update(details="{}")
    assert [f"entry {first.pk} " in fault for fault in audit.find_faults()] == [True]


def test_cached_reference_data_follows_even_a_bulk_update(django_assert_num_queries):
    agent = make_agent("Before")
    name_of = per_revision(lambda pk: Agent.objects.get(pk=pk).name)
    revision = current_revision()
    assert name_of(revision, agent.pk) == "Before"
    with django_assert_num_queries(0):
        assert name_of(revision, agent.pk) == "Before"
    Agent.objects.update(name="After")
    assert name_of(current_revision(), agent.pk) == "After"


def test_no_revision_stands_for_two_states_of_the_reference_data():
    make_agent("First")
    seen = [current_revision()]
    with transaction.atomic():
        Agent.objects.update(name="Undone")
        seen.append(current_revision())
        transaction.set_rollback(True)
    assert current_revision() == seen[0]
    for change in lambda: Agent.objects.update(name="Second"), expire:
        change()
        seen.append(current_revision())
    assert len(set(seen)) == 4
    # What others read after the commit must not name a state that this transaction has left behind.
    assert Instance.objects.get().revision not in seen[:-1]


def test_a_pdf_embeds_no_local_file(settings, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    (tmp_path / "page.html").write_text(f'<link rel="attachment" href="{(tmp_path / "private.txt").as_uri()}">Text')
    settings.TEMPLATES = [{**settings.TEMPLATES[0], "DIRS": [tmp_path]}]
    pdf = render_pdf("page.html", {})
    assert pdf.startswith(b"%PDF")
    assert b"EmbeddedFile" not in pdf
