import base64
import time

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django_otp.plugins.otp_static.models import StaticToken

from agents.sign_in import authenticator
from agents.staff import reset_staff_password
from tests.agents.sign_in.steps import ADMIN, PASSWORD, audited, code_for, enrol, is_signed_in, sign_in
from tests.factories import make_staff

CODE = "/sign-in/code/"


@pytest.fixture
def live(monkeypatch):
    monkeypatch.setattr(authenticator, "is_test", lambda: False)


@pytest.fixture
def enrolled(client, trader):
    sign_in(client, trader)
    return enrol(client)


def at_second_step(person, door="/portal/login/"):
    client = Client()
    assert sign_in(client, person, door).url == CODE
    return client


def test_these_tests_make_the_codes_of_rfc_6238():
    assert code_for(base64.b32encode(b"12345678901234567890").decode(), at=59) == "287082"


def test_on_a_test_instance_a_password_is_enough_for_staff(client, clerk):
    assert sign_in(client, clerk, ADMIN).url == "/admin/"
    assert client.get("/admin/").status_code == 200
    assert 'href="/security/"' in client.get("/admin/").text
    assert [entry.user for entry in audited("user.signed_in")] == [clerk]


def test_an_agents_user_is_refused_at_the_back_office(client, trader):
    assert sign_in(client, trader, ADMIN).status_code == 200
    assert not is_signed_in(client)


def test_on_a_live_instance_staff_enrol_before_they_see_anything(client, clerk, live):
    assert sign_in(client, clerk, ADMIN).url == "/sign-in/enrol/"
    assert client.get("/admin/").status_code == 302
    assert "not the code" in client.post("/sign-in/enrol/", {"code": "abc"}).text
    assert authenticator.device_of(clerk) is None
    key, codes = enrol(client, "/sign-in/enrol/")
    assert len(set(codes)) == 10
    assert client.get("/admin/").status_code == 200
    assert "cannot do without" in client.post("/security/", {"code": code_for(key, 1), "switch_off": ""}).text


def test_the_password_alone_opens_nothing_and_a_code_works_once(trader, enrolled):
    first, second, code = at_second_step(trader), at_second_step(trader), code_for(enrolled[0], 1)
    assert first.get("/portal/account/").status_code == 302
    assert first.get("/api/v1/messages/").status_code == 401
    assert first.post(CODE, {"code": code}).url == "/portal/"
    assert is_signed_in(first)
    assert "has been used" in second.post(CODE, {"code": code}).text
    assert not is_signed_in(second)


def test_the_second_step_cannot_be_dodged_by_enrolling_again(trader, enrolled):
    client = at_second_step(trader)
    assert enrol(client, "/sign-in/enrol/")[1] == []
    assert not is_signed_in(client)


def test_a_recovery_code_works_once_and_is_not_stored(trader, enrolled):
    code = enrolled[1][0]
    assert not StaticToken.objects.filter(token__in=[code, code.replace("-", "")]).exists()
    assert at_second_step(trader).post(CODE, {"code": code.upper()}).status_code == 302
    assert at_second_step(trader).post(CODE, {"code": code}).status_code == 200


def test_new_recovery_codes_replace_the_old(client, trader, enrolled):
    assert "Your recovery codes" in client.post("/security/", {"code": enrolled[1][0]}).text
    assert at_second_step(trader).post(CODE, {"code": enrolled[1][1]}).status_code == 200


def test_wrong_codes_lock_out_even_if_the_password_is_given_again(trader, enrolled):
    waiting = at_second_step(trader)
    statuses = [at_second_step(trader).post(CODE, {"code": "wrong"}).status_code for _try in range(5)]
    assert statuses == [200, 200, 200, 200, 429]
    assert waiting.post(CODE, {"code": code_for(enrolled[0], 1)}).status_code == 429
    assert not is_signed_in(waiting)


def test_a_half_done_sign_in_lapses_with_time_or_a_new_password(trader, enrolled, monkeypatch):
    client, later = at_second_step(trader), time.time() + 601
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: later)
        assert client.get(CODE).url == "/portal/login/"
    client = at_second_step(trader)
    reset_staff_password(None, trader)
    assert client.post(CODE, {"code": enrolled[1][0]}).url == "/portal/login/"


def test_enrolling_needs_the_password_and_switching_off_a_code(client, trader):
    sign_in(client, trader)
    assert "not your password" in client.post("/security/authenticator/", {"code": "1", "password": PASSWORD * 2}).text
    key, _codes = enrol(client)
    client.post("/security/", {"code": "wrong", "switch_off": ""})
    assert authenticator.device_of(trader)
    client.post("/security/", {"code": code_for(key, 1), "switch_off": ""})
    assert is_signed_in(client)
    assert sign_in(Client(), trader).url == "/portal/"


def test_staff_reset_a_lost_device_which_ends_its_sessions(client, trader, clerk, enrolled, mails):
    office = Client()
    office.force_login(clerk)
    office.post(reverse("admin:agents_signinaccount_reset_authenticator", args=[trader.pk]))
    assert not is_signed_in(client)
    assert sign_in(client, trader).url == "/portal/"
    assert "was removed" in mails()[-1].get_content()
    assert audited("user.authenticator_removed")[0].user == clerk


def test_a_clerk_cannot_reset_a_colleague_but_the_command_can(client, clerk):
    client.force_login(clerk)
    enrol(client)
    office = Client()
    office.force_login(make_staff("admissions"))
    page = office.post(reverse("admin:agents_signinaccount_reset_authenticator", args=[clerk.pk]))
    assert "Only a superuser" in page.text
    call_command("reset_authenticator", clerk.username)
    assert authenticator.device_of(clerk) is None
