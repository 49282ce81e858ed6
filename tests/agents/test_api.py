"""The API's guard and common forms, on views of the tests' own."""

from datetime import timedelta

import pytest
from django.urls import path
from django.utils import timezone
from rest_framework import generics, serializers
from rest_framework.response import Response
from rest_framework.test import APIClient

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from agents.models import ApiToken, Portfolio
from agents.tokens import actor_of_token, issue_token, revoke_token
from agents.users import set_roles
from common.errors import BadInput, Refused
from common.models import User
from tests.factories import api_client_for, make_agent, make_agent_user

pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


class Line(serializers.Serializer):
    name = serializers.CharField()
    price = serializers.DecimalField(max_digits=20, decimal_places=3, required=False)


class Unguarded(generics.ListAPIView):
    queryset = Portfolio.objects.all()
    serializer_class = Line


class Guarded(AgentAPIMixin, Unguarded):
    rights = {"GET": Right.READ, "POST": Right.TRADE}
    ordering = "id"

    def get_queryset(self):
        return owned_by(self.actor, super().get_queryset())

    def post(self, request):
        line = Line(data=request.data)
        line.is_valid(raise_exception=True)
        if line.validated_data["name"] == "late":
            raise Refused("closed", "The session is closed.", status=409)
        return Response(line.data)

    def delete(self, request):
        return Response()


urlpatterns = [path("guarded/", Guarded.as_view()), path("unguarded/", Unguarded.as_view())]


@pytest.fixture
def agent():
    return make_agent()


@pytest.fixture
def trader(agent):
    return make_agent_user(agent)


@pytest.fixture
def api(trader, agent):
    return api_client_for(trader, agent)


def refusal(response):
    assert response.json().keys() == {"code", "detail"}
    return response.status_code, response.json()["code"]


def test_whatever_is_not_allowed_is_denied(api, agent):
    assert refusal(APIClient().get("/guarded/")) == (401, "not_authenticated")
    assert APIClient().get("/guarded/")["WWW-Authenticate"] == "Token"
    assert refusal(APIClient(HTTP_AUTHORIZATION="Token ñ x").get("/guarded/")) == (401, "authentication_failed")
    assert refusal(api.get("/unguarded/")) == (403, "permission_denied")
    assert refusal(api.delete("/guarded/")) == (403, "permission_denied")
    assert refusal(api.put("/guarded/")) == (405, "method_not_allowed")
    reader = api_client_for(make_agent_user(agent, "read_only"), agent)
    assert refusal(reader.post("/guarded/", {"name": "a"})) == (403, "permission_denied")


def test_a_warm_token_costs_one_query(api, django_assert_num_queries):
    api.post("/guarded/", {"name": "a"})
    with django_assert_num_queries(1):
        assert api.post("/guarded/", {"name": "a"}).status_code == 200


@pytest.mark.parametrize(
    "cut",
    [
        lambda token: revoke_token(None, token),
        lambda token: set_roles(None, token.membership, []),
        lambda token: User.objects.update(is_active=False),
    ],
)
def test_a_cached_token_stops_working_at_once(api, cut):
    assert api.get("/guarded/").status_code == 200
    cut(ApiToken.objects.get())
    assert refusal(api.get("/guarded/")) == (401, "authentication_failed")


def test_a_token_expires_on_the_real_clock(trader, agent, set_clock, monkeypatch):
    secret = issue_token(None, trader, agent, days=1)
    set_clock("2080-01-01 10:00")
    assert actor_of_token(secret).user_id == trader.pk
    later = timezone.now() + timedelta(days=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert actor_of_token(secret) is None


def test_a_token_has_no_more_than_its_scopes_and_its_users_rights(trader, agent):
    reading, full = issue_token(None, trader, agent, scopes=["read"]), issue_token(None, trader, agent)
    assert actor_of_token(reading).rights == {"read"}
    set_roles(None, trader.memberships.get(), ["read_only", "invoices"])
    assert actor_of_token(full).rights == {"read"}
    with pytest.raises(BadInput):
        issue_token(None, trader, agent, scopes=["trade"])
    assert full not in str(list(ApiToken.objects.values()))


def test_the_portals_session_needs_a_csrf_token_to_write(trader):
    browser = APIClient(enforce_csrf_checks=True)
    browser.force_login(trader)
    assert browser.get("/guarded/").status_code == 200
    assert refusal(browser.post("/guarded/", {"name": "a"})) == (403, "permission_denied")
    browser.cookies["csrftoken"] = "x" * 32
    assert browser.post("/guarded/", {"name": "a"}, HTTP_X_CSRFTOKEN="x" * 32).json() == {"name": "a"}


@pytest.mark.parametrize(
    ("body", "expected", "said"),
    [
        ('{"name": "late"}', (409, "closed"), "The session is closed."),
        ('{"price": "dear"}', (400, "invalid"), "name: This field is required.\nprice: A valid number is required."),
        ('{"name": ', (400, "parse_error"), "not valid JSON"),
        ('{"price": NaN}', (400, "parse_error"), "not valid JSON"),
        ('{"price": 1e99999999999999999999}', (400, "parse_error"), "not valid JSON"),
        (b"\xff\xfe\xfd", (400, "parse_error"), "not valid JSON"),
        ("[]", (400, "parse_error"), "JSON object"),
        pytest.param("[" * 50_000, (400, "parse_error"), "more than 20 levels", id="deep"),
        pytest.param(" " * 70_000, (413, "too_large"), "65536", id="large"),
    ],
)
def test_every_refusal_has_a_code_and_a_detail(api, body, expected, said):
    response = api.post("/guarded/", body, content_type="application/json")
    assert refusal(response) == expected
    assert said in response.json()["detail"]


def test_only_json_is_read_and_its_numbers_are_exact(api):
    assert refusal(api.post("/guarded/", "name=a", content_type="text/plain")) == (415, "unsupported_media_type")
    response = api.post("/guarded/", '{"name": "a", "price": 12345678901234567.891}', content_type="application/json")
    assert response.json()["price"] == "12345678901234567.891"


def test_a_list_is_followed_by_its_next_address(api, agent):
    make_agent()
    Portfolio.objects.bulk_create(Portfolio(agent=agent, name=name) for name in "ab")
    first = api.get("/guarded/?limit=2").json()
    assert first["results"] == [{"name": "main"}, {"name": "a"}]
    assert api.get(first["next"]).json() == {"results": [{"name": "b"}], "next": None}


@pytest.mark.parametrize("cursor", ["ñ", "cD1hYmM="])
def test_a_made_up_cursor_is_refused(api, cursor):
    assert refusal(api.get("/guarded/", {"cursor": cursor})) == (400, "invalid")


@pytest.mark.urls("mibgas_site.urls")
def test_the_schema_is_public_and_an_unknown_route_answers_in_json(client):
    assert client.get("/api/v1/schema/").json()["openapi"].startswith("3.")
    assert refusal(client.post("/api/v1/orders")) == (404, "not_found")
