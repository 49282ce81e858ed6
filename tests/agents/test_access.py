from types import SimpleNamespace

import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse

from agents.access import Right, actor_for, owned_by
from agents.models import ApiToken, Portfolio
from agents.portal_access import menu_of, portal_view
from agents.tokens import issue_token
from agents.users import add_user, reset_password, set_roles
from common.models import User
from tests.factories import make_agent, make_agent_user, make_staff

pytestmark = pytest.mark.django_db
PASSWORD = "a long example password"


@pytest.fixture
def ana():
    return add_user(None, make_agent("Example Gas, S.A."), "ana", ["trader"], password=PASSWORD)


@pytest.mark.parametrize(
    ("roles", "rights"),
    [
        (["trader"], {"read", "trade"}),
        (["read_only"], {"read"}),
        (["invoices"], {"invoices"}),
        (["administrator"], {"read", "risk", "administer"}),
        (["risk_officer"], {"read", "risk"}),
        (["trader", "invoices"], {"read", "trade", "invoices"}),
    ],
)
def test_roles_give_rights_for_their_agent_alone(roles, rights):
    agent = make_agent()
    user = make_agent_user(agent, *roles)
    assert actor_for(user, agent).rights == rights
    assert actor_for(user, make_agent()).rights == set()


def test_scoping_gives_own_records_and_denies_the_rest():
    agent, other = make_agent(), make_agent()
    user = make_agent_user(agent)
    assert [portfolio.agent for portfolio in owned_by(actor_for(user, agent), Portfolio.objects.all())] == [agent]
    assert not owned_by(actor_for(user, other), Portfolio.objects.all())
    with pytest.raises(TypeError):
        owned_by(actor_for(user, agent), User.objects.all())


def test_a_queryset_may_say_whose_its_records_are():
    class Tokens(QuerySet):
        def of_agent(self, agent_id):
            return self.filter(membership__agent=agent_id)

    agent, other = make_agent(), make_agent()
    user = make_agent_user(agent)
    issue_token(None, user, agent, name="ours")
    issue_token(None, make_agent_user(other), other, name="theirs")
    assert [token.name for token in owned_by(actor_for(user, agent), Tokens(ApiToken))] == ["ours"]


def test_a_portal_view_needs_its_right(rf):
    view = portal_view(Right.TRADE)(lambda request, actor: HttpResponse(str(actor.agent_id)))
    agent = make_agent()

    def open_as(user):
        request = rf.get("/portal/book/")
        request.user = user
        return view(request)

    allowed = open_as(make_agent_user(agent))
    assert (allowed.text, "no-store" in allowed["Cache-Control"]) == (str(agent.pk), True)
    assert open_as(make_staff("operations")).url == "/portal/login/?next=/portal/book/"
    with pytest.raises(PermissionDenied):
        open_as(make_agent_user(agent, "read_only"))


def test_the_menu_follows_the_rights(monkeypatch):
    entries = [
        SimpleNamespace(needs=Right.TRADE, url_name="portal:login"),
        SimpleNamespace(needs="", url_name="portal:account"),
    ]
    monkeypatch.setattr("common.menus.entries_of", lambda door: entries)
    agent = make_agent()
    assert menu_of(actor_for(make_agent_user(agent), agent)) == entries
    assert menu_of(actor_for(make_agent_user(agent, "invoices"), agent)) == entries[1:]


def test_signing_in_and_out(client, ana):
    assert client.post(reverse("portal:login"), {"username": "ana", "password": "wrong"}).status_code == 200
    assert client.post(reverse("portal:login"), {"username": "ana", "password": PASSWORD}).url == "/portal/"
    assert "Example Gas, S.A." in client.get(reverse("portal:account")).text
    client.post(reverse("portal:logout"))
    assert client.get(reverse("portal:account")).status_code == 302


def test_staff_are_told_that_the_portal_is_not_their_door(client):
    User.objects.create_user("clerk", password=PASSWORD, is_staff=True)
    assert "acts for no agent" in client.post(reverse("portal:login"), {"username": "clerk", "password": PASSWORD}).text


@pytest.mark.parametrize(
    "cut", [lambda membership: set_roles(None, membership, []), lambda membership: reset_password(None, membership)]
)
def test_an_open_session_ends_with_the_roles_or_the_password(client, ana, cut):
    client.force_login(ana)
    assert client.get(reverse("portal:account")).status_code == 200
    cut(ana.memberships.get())
    assert client.get(reverse("portal:account")).status_code == 302


def test_a_user_changes_its_password_and_stays_signed_in(client, ana):
    client.force_login(ana)
    new = "another long password"
    form = {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    assert "has been changed" in client.post(reverse("portal:account"), form, follow=True).text
    assert User.objects.get(username="ana").check_password(new)
