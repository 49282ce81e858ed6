import re

import pytest
from django.test import Client
from django.urls import reverse

from agents.models import Agent, ApiToken
from agents.tokens import actor_of_token, issue_token
from common.models import AuditEntry, User
from tests.factories import make_agent, make_agent_user, make_eic, make_staff

pytestmark = pytest.mark.django_db


def page(name, record=None):
    return reverse(f"admin:agents_{name}", args=[record.pk] if record else [])


def secret_in(response):
    return re.search(r'id="secret"[^>]*>([^<]+)<', response.text)[1]


@pytest.fixture
def clerk(client):
    client.force_login(make_staff("admissions"))
    return client


def test_admission_first_asks_for_what_is_missing(clerk, set_clock):
    set_clock("2026-11-03 10:00")
    clerk.post(page("agent_register"), {"name": "Example Gas", "eic": make_eic(), "vat_id": "ESB00000000"})
    agent = Agent.objects.get()
    admit = page("agent_admit", agent)
    missing = ["address", "postcode", "town", "province", "email"]
    assert list(clerk.get(admit).context["form"].fields) == [*missing, "segments", "contact_name", "contact_email"]

    details = {"address": "Calle Ficticia, 2", "town": "Madrid", "province": "Madrid", "email": "a@agent.example"}
    details |= {"segments": ["futures"], "contact_name": "Ana", "contact_email": "ana@agent.example"}
    assert list(clerk.post(admit, details | {"postcode": "99999"}).context["form"].errors) == ["postcode"]
    checklist = clerk.post(admit, details | {"postcode": "28002"}, follow=True)
    assert [line.met for line in checklist.context["lines"]] == [False] * 6
    assert clerk.get(admit).url == page("application_change", agent.applications.get())
    assert Agent.objects.get().status == "applicant"


def test_the_status_cannot_be_edited(clerk):
    agent = make_agent(status="applicant", segments=())
    assert clerk.post(page("agent_change", agent), {"status": "admitted"}).status_code == 403


def test_staff_change_details_and_open_portfolios(clerk):
    agent = make_agent()
    details = page("agent_change_details", agent)
    clerk.post(details, clerk.get(details).context["form"].initial | {"town": "Getafe"})
    clerk.post(page("agent_open_portfolio", agent), {"name": "hedging"})
    shown = clerk.get(page("agent_change", agent)).text
    assert "Getafe" in shown
    assert "hedging" in shown


def test_staff_give_and_take_away_access(clerk):
    agent = make_agent()
    new_user = {"username": "ana", "roles": ["trader"]}
    password = secret_in(clerk.post(page("agent_add_user", agent), new_user))
    assert Client().post(reverse("portal:login"), {"username": "ana", "password": password}).status_code == 302
    assert "is taken" in clerk.post(page("agent_add_user", agent), new_user | {"username": "Ana"}).text
    membership = agent.memberships.get()

    new_password = secret_in(clerk.post(page("membership_reset_password", membership)))
    assert User.objects.get(username="ana").check_password(new_password)

    token = {"name": "Trading desk", "scopes": ["read"], "days": 30}
    secret = secret_in(clerk.post(page("membership_issue_token", membership), token))
    assert actor_of_token(secret).rights == {"read"}
    assert secret not in clerk.get(page("membership_change", membership)).text
    clerk.post(page("apitoken_revoke", ApiToken.objects.get()))
    assert actor_of_token(secret) is None

    clerk.post(page("membership_change_roles", membership))
    assert agent.memberships.get().roles == []
    actions = list(AuditEntry.objects.filter(user__is_staff=True).order_by("pk").values_list("action", flat=True))
    assert actions == ["user.added", "user.password_reset", "token.issued", "token.revoked", "user.roles_changed"]


def test_admissions_cannot_reset_the_password_of_staff(clerk):
    agent = make_agent()
    User.objects.filter(pk=make_agent_user(agent).pk).update(is_staff=True)
    assert "Only a superuser" in clerk.post(page("membership_reset_password", agent.memberships.get())).text


def test_a_superuser_manages_staff(admin_client, admin_user):
    form = {"username": "luis", "roles": ["finance"], "is_active": "on"}
    password = secret_in(admin_client.post(page("staffmember_add_member"), form))
    luis = User.objects.get(username="luis")
    assert (luis.is_staff, luis.check_password(password), luis.has_perm("agents.admit_agent")) == (True, True, False)

    admin_client.post(page("staffmember_change_roles", luis), form | {"roles": ["admissions"], "may_take_over": "on"})
    assert User.objects.get(pk=luis.pk).has_perms(["agents.admit_agent", "agents.take_over_agent"])
    password = secret_in(admin_client.post(page("staffmember_reset_password", luis)))
    assert User.objects.get(pk=luis.pk).check_password(password)
    assert "your own access" in admin_client.post(page("staffmember_change_roles", admin_user), form).text


@pytest.mark.parametrize("role", ["admissions", "operations", "supervision", "finance", "auditor"])
def test_who_may_open_each_page(client, role):
    agent, colleague = make_agent(), make_staff()
    issue_token(None, make_agent_user(agent), agent)
    membership, token = agent.memberships.get(), ApiToken.objects.get()
    pages = {
        "admissions operations supervision finance auditor": [page("agent_changelist"), page("agent_change", agent)],
        "admissions supervision auditor": [
            page("membership_changelist"),
            page("membership_change", membership),
            page("apitoken_changelist"),
            page("apitoken_change", token),
        ],
        "admissions": [
            page("agent_register"),
            *(page(f"agent_{name}", agent) for name in ("admit", "change_details", "add_user", "open_portfolio")),
            *(page(f"membership_{name}", membership) for name in ("change_roles", "reset_password", "issue_token")),
            page("apitoken_revoke", token),
        ],
        "auditor": [page("staffmember_changelist"), page("staffmember_change", colleague)],
        "": [
            page("staffmember_add_member"),
            *(page(f"staffmember_{name}", colleague) for name in ("change_roles", "reset_password")),
        ],
    }
    client.force_login(make_staff(role))
    expected = {url: 200 if role in roles.split() else 403 for roles, urls in pages.items() for url in urls}
    assert {url: client.get(url).status_code for url in expected} == expected
