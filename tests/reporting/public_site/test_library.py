"""Rule 8: a week's notice of an amendment, except in a justified emergency."""

from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from agents.models import Message
from common.errors import BadInput, Refused
from common.models import AuditEntry, Document
from reporting.library.models import MarketDocument
from reporting.library.publishing import publish_document, publish_version, repeal
from reporting.notices.models import Notice
from tests.factories import make_agent

IN_A_WEEK = date(2026, 11, 10)


def pdf(words):
    return ContentFile(b"%PDF-1.7 " + words.encode(), "rules.pdf")


def states(document):
    return {version.number: state for version, state in document.history()}


@pytest.fixture
def rules():
    return publish_document(None, "rules", "Rules", pdf("one"), "First", date(2026, 1, 1), "Already in force").document


def test_staff_publish_with_a_weeks_notice_and_everyone_is_told(staff, read, mails):
    make_agent()
    form = {"kind": "rules", "title": "Market rules", "summary": "A new tick", "applies_from": IN_A_WEEK}
    staff.post(reverse("admin:reporting_marketdocument_publish"), form | {"file": pdf("one")})

    told = "Version 1 of “Market rules” applies from 2026-11-10."
    assert told in Message.objects.get(agent=None).text
    assert told in read("/notices/", "//article")[0]
    assert [told in mail.get_content() for mail in mails()] == [True]
    assert read("/rules/", "//main//*[contains(@class, 'badge')]") == ["To come"]
    assert AuditEntry.objects.filter(action="document.published").count() == 1


def test_six_days_are_too_few_without_a_reason_which_is_public(rules, staff, read):
    address = reverse("admin:reporting_marketdocument_amend", args=[rules.pk])
    form = {"summary": "Second", "applies_from": "2026-11-09"}
    assert "Choose 2026-11-10 or later" in staff.post(address, form | {"file": pdf("two")}).text
    assert (rules.versions.count(), Document.objects.count(), Notice.objects.count()) == (1, 1, 1)

    staff.post(address, form | {"file": pdf("two"), "short_notice_reason": "A court order"})
    assert "A court order" in read(rules.get_absolute_url(), "//section")[0]


def test_a_version_applies_on_its_day_and_the_old_one_stays(rules, client, set_clock):
    publish_version(None, rules, pdf("two"), "Second", IN_A_WEEK)
    set_clock("2026-11-09 23:59")
    assert states(rules) == {1: "in_force", 2: "coming"}
    set_clock("2026-11-10 00:00")
    assert states(rules) == {1: "past", 2: "in_force"}
    assert [client.get(f"/rules/{rules.pk}/{number}.pdf").content[-3:] for number in (1, 2)] == [b"one", b"two"]


def test_a_later_version_overtakes_one_that_has_yet_to_apply(rules):
    publish_version(None, rules, pdf("two"), "Second", date(2026, 12, 1))
    publish_version(None, rules, pdf("three"), "Third", IN_A_WEEK)
    assert states(rules) == {1: "in_force", 2: "overtaken", 3: "coming"}


def test_a_repeal_needs_notice_too_and_has_no_file(rules, client, read, set_clock):
    with pytest.raises(Refused, match="a week's notice"):
        repeal(None, rules, "Obsolete", date(2026, 11, 9))
    repeal(None, rules, "Obsolete", IN_A_WEEK)
    with pytest.raises(Refused, match="already repealed"):
        repeal(None, rules, "Obsolete", IN_A_WEEK)
    set_clock("2026-11-10 00:00")
    assert read("/rules/", "//main//a[contains(@href, '.pdf')]") == []
    assert client.get(f"/rules/{rules.pk}/2.pdf").status_code == 404


def test_bad_input_leaves_nothing_behind(rules):
    with pytest.raises(BadInput, match="not a PDF"):
        publish_document(None, "guide", "Guide", ContentFile(b"\x89PNG\r\n\x1a\n", "a.png"), "First", IN_A_WEEK)
    with pytest.raises(Refused, match="publish a new version"):
        publish_document(None, "rules", " RULES ", pdf("two"), "First", IN_A_WEEK)
    with pytest.raises(BadInput, match="has passed"):
        publish_version(None, rules, pdf("two"), "Second", date(2026, 11, 2), "Urgent")
    assert (MarketDocument.objects.count(), Document.objects.count()) == (1, 1)
