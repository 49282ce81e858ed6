import json
import re
from datetime import datetime, timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.urls import reverse

from agents.sign_in.password_reset import ResetTokens
from common.models import User
from tests.agents.sign_in.steps import ADMIN, PORTAL, PROXY, audited, enrol, is_signed_in, sign_in

FORGOTTEN = "/sign-in/forgotten/"
NEW = dict.fromkeys(["new_password1", "new_password2"], "another long phrase")


def fail_five_times(person, door=PORTAL, **request):
    return [sign_in(Client(), person, door, "a-guess", **request).status_code for _try in range(5)]


def link_in(mail):
    return re.search(r"http://127.0.0.1:8000(\S+)", mail.get_content())[1]


@pytest.mark.parametrize(("who", "door"), [("trader", PORTAL), ("clerk", ADMIN)])
def test_five_wrong_passwords_lock_for_a_quarter_of_an_hour(client, request, who, door):
    person = request.getfixturevalue(who)
    assert fail_five_times(person, door) == [200, 200, 200, 200, 429]
    assert sign_in(client, person, door).status_code == 429
    assert [json.loads(entry.details)["locked"] for entry in audited("user.not_signed_in")] == [False] * 4 + [True]
    assert "a-guess" not in AccessAttempt.objects.get().post_data
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(client, person, door).status_code == 302


def test_an_unknown_username_locks_alike_and_is_not_audited_by_name(db):
    assert fail_five_times(User(username="nobody")) == [200, 200, 200, 200, 429]
    assert {entry.subject_id for entry in audited("user.not_signed_in")} == {""}


def test_staff_see_who_is_locked_out_and_unlock(client, trader, clerk):
    fail_five_times(trader)
    client.force_login(clerk)
    listed = client.get(reverse("admin:agents_signinaccount_changelist"), {"locked": "yes"})
    assert [person.pk for person in listed.context["cl"].result_list] == [trader.pk]
    client.post(reverse("admin:agents_signinaccount_unlock", args=[trader.pk]))
    assert sign_in(Client(), trader).status_code == 302


def test_behind_the_proxy_a_lockout_is_of_the_clients_address(client, trader):
    fail_five_times(trader, headers=PROXY | {"X-Forwarded-For": "192.0.2.1"})
    assert sign_in(client, trader, headers=PROXY | {"X-Forwarded-For": "192.0.2.2, 192.0.2.1"}).status_code == 429
    assert sign_in(client, trader, headers=PROXY | {"X-Forwarded-For": "192.0.2.2"}).status_code == 302


def test_forwarded_headers_count_for_nothing_without_the_secret(client, trader, settings):
    fail_five_times(trader)
    assert sign_in(client, trader, headers={"X-Forwarded-For": "192.0.2.2"}).status_code == 429
    settings.ALLOWED_HOSTS = ["market.example"]
    forwarded = {"Host": "market.example", "X-Forwarded-Proto": "https"}
    assert client.get(PORTAL, headers=forwarded).status_code == 301
    assert client.get(PORTAL, headers=forwarded | PROXY).status_code == 200
    assert client.get(PORTAL, headers=forwarded | {"X-Proxy-Secret": "é" * 32}).status_code == 400
    settings.PROXY_SECRET = ""
    assert client.get(PORTAL, headers=forwarded | {"X-Proxy-Secret": ""}).status_code == 400


def test_a_sign_in_never_leads_to_another_site(client, trader):
    assert sign_in(client, trader, f"{PORTAL}?next=https://elsewhere.example/").url == "/portal/"


@pytest.mark.parametrize(("who", "door"), [("trader", PORTAL), ("clerk", ADMIN)])
def test_a_link_sets_a_password_once_ends_sessions_and_leaves_the_authenticator(client, request, mails, who, door):
    person, browser = request.getfixturevalue(who), Client()
    sign_in(client, person, door)
    enrol(client)
    fail_five_times(person, door)
    browser.post(FORGOTTEN, {"email": person.email.upper()})
    link = link_in(mails()[-1])
    assert browser.post(browser.get(link).url, NEW).url == door
    assert not is_signed_in(client)
    assert "has been used" in Client().get(link).text
    assert sign_in(browser, person, door, NEW["new_password1"]).url == "/sign-in/code/"


def test_the_answer_is_the_same_for_any_address_and_mails_are_not_repeated(client, trader, mails, monkeypatch):
    monkeypatch.setattr("agents.sign_in.password_reset.SECONDS_BETWEEN_MAILS", 10**10)
    User.objects.create_user("tokens-only", "robot@gas.example")
    User.objects.create_user("gone", "gone@gas.example", "a password", is_active=False)
    addresses = [trader.email, trader.email, "nobody@gas.example", "robot@gas.example", "gone@gas.example"]
    pages = [client.post(FORGOTTEN, {"email": address}, follow=True).text for address in addresses]
    assert all("a link is on its way" in page for page in pages)
    assert [mail["To"] for mail in mails()] == [trader.email]


def test_a_link_lasts_an_hour(client, trader, mails, monkeypatch):
    client.post(FORGOTTEN, {"email": trader.email})
    monkeypatch.setattr(ResetTokens, "_now", lambda self: datetime.now() + timedelta(minutes=61))  # noqa: DTZ005
    assert "has expired" in client.get(link_in(mails()[0])).text
