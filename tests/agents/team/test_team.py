import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from lxml import html
from rest_framework.test import APIClient

from agents.access import actor_for
from agents.certificates.models import ClientCertificate
from agents.models import ApiToken, Membership
from agents.team import api_tokens, members
from agents.team.models import Invitation
from common.errors import Refused
from common.models import AuditEntry, User
from tests.factories import api_client_for, make_agent, make_agent_user

PASSWORD = "seven quiet pipelines"
NEWCOMER = {"username": "nora", "email": "nora@agent.example", "roles": ["trader"]}


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def boss(db):
    agent = make_agent()
    user = make_agent_user(agent, "administrator")
    return SimpleNamespace(
        agent=agent, user=user, actor=actor_for(user, agent), client=signed_in(user), pk=user.memberships.get().pk
    )


def link_in(mail):
    return re.search(r"/portal/invitation/\S+", mail.get_content())[0]


def choose(link, password=PASSWORD):
    return Client().post(link, {"new_password1": password, "new_password2": password})


def lets_in(client):
    return client.get(reverse("portal:standing")).status_code == 200


def actions():
    return list(AuditEntry.objects.order_by("pk").values_list("action", flat=True))


def test_an_invited_user_sets_a_password_once_and_signs_in(boss, mails):
    assert boss.client.post(reverse("portal:users"), NEWCOMER).status_code == 302
    [mail] = mails()
    assert mail["To"] == "nora@agent.example"
    assert b"too short" in choose(link_in(mail), "short").content
    assert choose(link_in(mail)).status_code == 302
    assert choose(link_in(mail), "another long phrase").status_code == 404
    assert {"user.added", "user.invited", "user.invitation_accepted"} <= set(actions())
    nora = Client()
    nora.post(reverse("portal:login"), {"username": "nora", "password": PASSWORD})
    assert lets_in(nora)
    with pytest.raises(Refused, match="no password"):
        members.invite_again(boss.actor, Membership.objects.get(user__username="nora").pk)


@pytest.mark.parametrize("end", ["expired", "replaced", "removed"])
def test_a_link_ends(boss, mails, end):
    invited = members.invite(boss.actor, **NEWCOMER)
    link = link_in(mails()[0])
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    else:
        boss.client.post(
            reverse("portal:user", args=[invited.pk]), {"action": "invite" if end == "replaced" else "remove"}
        )
    assert choose(link).status_code == 404
    assert not User.objects.get(username="nora").has_usable_password()


@pytest.mark.parametrize(
    ("change", "problem"),
    [({"email": "other@agent.example", "username": "NORA"}, b"is taken"), ({"username": "n2"}, b"has this address")],
)
def test_a_second_user_of_the_same_name_or_address_is_refused(boss, mails, change, problem):
    members.invite(boss.actor, **NEWCOMER)
    assert problem in boss.client.post(reverse("portal:users"), NEWCOMER | change).content
    assert (len(mails()), boss.agent.memberships.count()) == (1, 2)


def test_removal_ends_sessions_and_tokens_for_good(boss, mails):
    invited = members.invite(boss.actor, **NEWCOMER)
    choose(link_in(mails()[0]))
    nora = User.objects.get(username="nora")
    browser, idle_browser, program = signed_in(nora), signed_in(nora), api_client_for(nora, boss.agent)
    certificate = ClientCertificate.objects.create(
        user=nora, issued_at=timezone.now(), expires_at=timezone.now() + timedelta(days=9)
    )
    assert lets_in(browser)
    assert program.get(reverse("api:orders")).status_code == 200
    boss.client.post(reverse("portal:user", args=[invited.pk]), {"action": "remove"})
    assert not lets_in(browser)
    boss.client.post(reverse("portal:user", args=[invited.pk]), {"action": "roles", "roles": ["read_only"]})
    assert not lets_in(idle_browser)
    certificate.refresh_from_db()
    assert not certificate.is_in_force
    assert program.get(reverse("api:orders")).status_code == 401
    assert choose(link_in(mails()[-1])).status_code == 302


def test_removal_leaves_a_user_its_other_agent(boss):
    user = make_agent_user(make_agent())
    here = Membership.objects.create(user=user, agent=boss.agent, roles=["trader"])
    browser = signed_in(user)
    members.remove(boss.actor, here.pk)
    assert lets_in(browser)
    assert not actor_for(user, boss.agent).rights


def test_roles_apply_to_an_open_session(boss):
    trader = make_agent_user(boss.agent)
    browser = signed_in(trader)
    members.change_roles(boss.actor, trader.memberships.get().pk, ["invoices"])
    assert browser.get(reverse("portal:standing")).status_code == 403


def test_the_last_administrator_stays(boss, mails):
    members.invite(boss.actor, **NEWCOMER | {"roles": ["administrator"]})
    for data in {"action": "remove"}, {"action": "roles", "roles": ["trader"]}:
        assert (
            b"last administrator" in boss.client.post(reverse("portal:user", args=[boss.pk]), data, follow=True).content
        )
    choose(link_in(mails()[0]))
    members.change_roles(boss.actor, boss.pk, ["trader"])
    assert Membership.objects.get(pk=boss.pk).roles == ["trader"]


def test_two_administrators_cannot_remove_each_other(boss):
    rival = make_agent_user(boss.agent, "administrator")
    rivals_actor = actor_for(rival, boss.agent)
    members.remove(boss.actor, rival.memberships.get().pk)
    with pytest.raises(Refused, match="own administrator"):
        members.remove(rivals_actor, boss.pk)


def test_a_token_is_shown_once_keeps_to_its_scopes_and_is_revoked(boss, mails):
    trader = make_agent_user(boss.agent)
    User.objects.filter(pk=trader.pk).update(email="trader@agent.example")
    page = reverse("portal:issue_token", args=[trader.memberships.get().pk])
    boss.client.post(page, {"name": "Too much", "scopes": ["invoices"], "days": 30})
    assert not ApiToken.objects.exists()

    response = boss.client.post(page, {"name": "Risk feed", "scopes": ["read"], "days": 30})
    secret, token = html.fromstring(response.content).get_element_by_id("secret").text, ApiToken.objects.get()
    assert "no-store" in response["Cache-Control"]
    assert token.expires_at - token.issued_at == timedelta(days=30)
    listed, [mail] = boss.client.get(reverse("portal:tokens")).content.decode(), mails()
    assert all("Risk feed" in text and secret not in text for text in (listed, mail.get_content()))
    program = APIClient(HTTP_AUTHORIZATION=f"Token {secret}")
    assert (program.get(reverse("api:orders")).status_code, program.post(reverse("api:orders")).status_code) == (
        200,
        403,
    )

    boss.client.post(reverse("portal:revoke_token", args=[token.pk]))
    assert program.get(reverse("api:orders")).status_code == 401
    assert (
        list(AuditEntry.objects.filter(action__startswith="token.").values_list("user", flat=True))
        == [boss.user.pk] * 2
    )


def test_the_operations_reach_no_other_agent(boss):
    other = make_agent()
    api_client_for(make_agent_user(other), other)
    token = ApiToken.objects.get()
    for attempt in (
        lambda: members.remove(boss.actor, token.membership_id),
        lambda: members.change_roles(boss.actor, token.membership_id, ["invoices"]),
        lambda: api_tokens.issue(boss.actor, token.membership_id, "x", ["read"], 1),
        lambda: api_tokens.revoke(boss.actor, token.pk),
    ):
        with pytest.raises(Refused, match="no such"):
            attempt()
