"""What is written while one person acts is read in the language of another."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation
from django.utils.translation import gettext_lazy

from agents.languages import language_of
from agents.messaging import Topic, notify
from agents.sign_in import password_reset
from common import alerts, audit
from common.models import Alert, User
from common.roles import StaffRole
from tests.factories import make_agent, make_agent_user, make_staff

TEMPLATE = "%(label)s: %(amount)s, %(day)s, %(number)s"
FACTS = {"label": gettext_lazy("Total to pay"), "amount": Decimal("1234.50"), "day": date(2026, 11, 3), "number": 12345}
WORDED = {"en": "Total to pay: 1,234.50, 2026-11-03, 12345", "es": "Total a pagar: 1.234,50, 03/11/2026, 12345"}


@pytest.fixture(params=["en", "es"], autouse=True)
def acting_language(request, db):
    with translation.override(request.param):
        yield


def first_lines(mails):
    return {mail["To"]: mail.get_content().splitlines()[0] for mail in mails()}


def read_in_each(record):
    return {language: translation.override(language)(lambda: record.text)() for language in WORDED}


def test_a_message_and_its_mails(mails):
    for language in WORDED:
        make_agent(language=language, email=f"{language}@agent.example")
    assert read_in_each(notify(None, Topic.MARKET, TEMPLATE, **FACTS)) == WORDED
    assert first_lines(mails) == {f"{language}@agent.example": text for language, text in WORDED.items()}


def test_an_alert_and_its_mails(mails):
    for language in WORDED:
        User.objects.filter(pk=make_staff("finance").pk).update(language=language, email=f"{language}@staff.example")
    alerts.alert(StaffRole.FINANCE, "key", TEMPLATE, **FACTS)
    assert read_in_each(Alert.objects.get()) == WORDED
    assert first_lines(mails) == {f"{language}@staff.example": text for language, text in WORDED.items()}


def test_a_user_has_the_companys_language_until_they_have_their_own(mails):
    person = make_agent_user(make_agent(language="es"), "trader")
    assert language_of(person) == "es"
    User.objects.filter(pk=person.pk).update(language="en", email="ana@agent.example", password="usable")
    password_reset.send_links("ana@agent.example")
    assert mails()[0]["Subject"].endswith("Choose a new password")


def test_the_audit_trail_is_in_one_language():
    assert audit.record(None, "thing.done", label=FACTS["label"]).details == '{"label": "Total to pay"}'
