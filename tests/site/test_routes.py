"""Every route, as each role, as another agent and as nobody, against the table in `who_may`."""

import re

import pytest
from django.apps import apps
from django.contrib import admin
from django.db import transaction
from django.test import Client, RequestFactory
from django.urls import URLResolver, get_resolver, resolve, reverse

from agents.tokens import issue_token
from common.models import AuditEntry, User
from tests.factories import make_agent, make_agent_user, make_staff
from tests.site import roles, who_may
from tests.site.world import SECRET, make_world

pytestmark = pytest.mark.django_db

# Staff pages check the role before they look for the record, so any id serves.
STAFF_ARGUMENTS = {"app_label": "products", "extension": "pdf", "venue": "mibgas"}


def named_routes(patterns=None, namespace=""):
    """The unnamed ones only redirect or answer 404."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from named_routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else namespace)
        elif pattern.name:
            yield namespace + pattern.name, list(pattern.pattern.regex.groupindex)


def allowed_by_table(name):
    if name in who_may.ROUTES:
        return who_may.ROUTES[name]
    if (parts := re.fullmatch(r"admin:([a-z]+_[a-z]+)_(\w+)", name)) and parts[1] in who_may.ADMIN_MODELS:
        readers, pages = who_may.ADMIN_MODELS[parts[1]]
        usual = dict.fromkeys(["changelist", "change", "history"], readers) | {"add": set(), "delete": set()}
        return (usual | pages).get(parts[2])
    return None


def address(name, arguments, world):
    if name.startswith("admin:"):
        return reverse(name, kwargs={each: STAFF_ARGUMENTS.get(each, "999999") for each in arguments})
    given = who_may.ARGUMENTS[name] if arguments else {}
    if isinstance(given, str):
        record = getattr(world, given)
        given = {each: getattr(record, each, STAFF_ARGUMENTS.get(each, record.pk)) for each in arguments}
    return reverse(name, kwargs=given)


def calls(name):
    allowed = allowed_by_table(name)
    return allowed.items() if isinstance(allowed, dict) else [("GET", allowed), ("POST", allowed)]


def ask(client, method, url):
    """Whatever it changes is undone."""
    with transaction.atomic():
        response = (
            client.generic(method, url, "{}", "application/json") if "/api/" in url else client.generic(method, url)
        )
        transaction.set_rollback(True)
    return response


def is_turned_away(response):
    signs_in = response.status_code == 302 and "/login/?next=" in response["Location"]
    return signs_in or response.status_code in (401, 403)


def first_record(route):
    model = apps.get_model(*route.removeprefix("admin:").split("_")[:2])
    request = RequestFactory().get("/")
    request.user = User(is_superuser=True)
    return admin.site.get_model_admin(model).get_queryset(request).first()


def client_of(user, company=None):
    client = Client(headers={"Authorization": f"Token {issue_token(None, user, company)}"} if company else {})
    client.force_login(user)
    return client


@pytest.fixture
def world(set_clock, settings, tmp_path, monkeypatch):
    set_clock("2026-11-03 10:00")
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    world = make_world()
    for table in who_may.TABLES:
        if hasattr(table, "add_records"):
            table.add_records(world)
    return world


def test_the_table_has_every_route_and_method_and_no_other():
    routes = dict(named_routes())
    assert [name for name in routes if allowed_by_table(name) is None] == []
    pages = {f"admin:{model}_{page}" for model, (_readers, own) in who_may.ADMIN_MODELS.items() for page in own}
    assert (pages | set(who_may.ROUTES)) - set(routes) == set()
    for name, arguments in routes.items():
        if name.startswith("api:"):
            view = resolve(reverse(name, kwargs=dict.fromkeys(arguments, 1))).func.cls
            assert set(view().allowed_methods) - {"HEAD", "OPTIONS"} == set(who_may.ROUTES[name]), name


@pytest.mark.parametrize("role", sorted(roles.ANYONE))
def test_a_role_gets_in_where_the_table_says_and_nowhere_else(world, role):
    if role in roles.STAFF:
        client = client_of(make_staff(role))
    elif role == "broker":
        client = client_of(world.broker_user, world.broker)
    else:
        client = Client() if role == "nobody" else client_of(make_agent_user(world.agent, role), world.agent)
    wrong = []
    for name, arguments in named_routes():
        for method, allowed in calls(name):
            # A page may take a form only from some of its readers, so POST is tried by those who may not even read.
            if method == "POST" and role in allowed and not name.startswith("api:"):
                continue
            url = address(name, arguments, world)
            if name.startswith("admin:") and name.endswith("_history") and role in roles.STAFF:
                # Django looks for the record first, here alone.
                record = first_record(name)
                if record is None:
                    continue
                url = reverse(name, args=[record.pk])
            response = ask(client, method, url)
            if is_turned_away(response) == (role in allowed) and response.status_code != 405:
                wrong.append(f"{method} {name}: {response.status_code}")
    assert wrong == []


def test_another_agent_finds_nothing_of_the_owners(world):
    stranger = make_agent()
    client = client_of(make_agent_user(stranger, "administrator", "trader", "invoices"), stranger)
    secrets = [SECRET, world.agent.name, world.agent.eic, world.invoice.number]
    for name, arguments in named_routes():
        # The list of agents is public (rule 7.4).
        if name.startswith(("portal:", "api:")) and name not in ("portal:logout", "api:public_agents"):
            for method, _allowed in calls(name):
                response = ask(client, method, address(name, arguments, world))
                if isinstance(who_may.ARGUMENTS.get(name), str):
                    assert 400 <= response.status_code < 500, (method, name)
                shown = response.getvalue().decode(errors="replace")
                assert [secret for secret in secrets if secret in shown] == [], (method, name)


def test_the_auditor_changes_nothing(world):
    # Exports and downloads change nothing, and are audited all the same.
    changes = AuditEntry.objects.exclude(action__regex=r"export|download|signed_in")
    client, entries = client_of(make_staff("auditor")), changes.count()
    for name, arguments in named_routes():
        if name.startswith("admin:") and name != "admin:logout" and "auditor" in allowed_by_table(name):
            client.post(address(name, arguments, world))
            assert changes.count() == entries, name
