"""No list asks the database more because it has more rows."""

from collections import Counter
from contextlib import suppress

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import NoReverseMatch, reverse

from common.models import User
from tests.factories import make_agent_user
from tests.site import roles
from tests.site.copies import NOT_COPIED, add_copy
from tests.site.test_routes import client_of, first_record, named_routes, world  # noqa: F401

pytestmark = pytest.mark.django_db

BUDGET = 40
COPIES = 2
OUR_APPS = ("common", "products", "agents", "trading", "clearing", "invoicing", "reporting")


def lists():
    for name, _arguments in named_routes():
        if name.startswith(("portal:", "api:")) or (name.endswith("_changelist") and first_record(name)):
            with suppress(NoReverseMatch):
                yield reverse(name)


@pytest.fixture
def without_the_admins_frame(settings, tmp_path):
    """Its menu is the same on every page, and takes most of the time."""
    (tmp_path / "admin").mkdir()
    (tmp_path / "admin/base_site.html").write_text("{% block content %}{% endblock %}{% block footer %}{% endblock %}")
    engine = settings.TEMPLATES[0]
    settings.TEMPLATES = [engine | {"DIRS": [tmp_path, *engine["DIRS"]]}]


def queries_of(client, url):
    """How often each is asked, whatever its values. None for what is not a page to read."""
    with CaptureQueriesContext(connection) as asked:
        if client.get(url).status_code != 200:
            return None
    return Counter(query["sql"].partition(" WHERE ")[0][-90:] for query in asked)


def is_over_budget(before, after):
    return after.total() > BUDGET or any(more >= COPIES for more in (after - before).values())


def test_queries_do_not_grow_with_rows(world, without_the_admins_frame):  # noqa: F811
    staff = client_of(User.objects.create_superuser("root"))
    agent = client_of(make_agent_user(world.agent, *sorted(roles.SIGNED_IN - roles.BROKER)), world.agent)
    clients = {url: staff if url.startswith("/admin/") else agent for url in lists()}
    before = {url: asked for url, client in clients.items() if (asked := queries_of(client, url))}
    assert len(before) > 100

    tables = [model for app in OUR_APPS for model in apps.get_app_config(app).get_models() if not model._meta.proxy]
    copied = [model for model in tables if model._meta.model_name not in NOT_COPIED]
    records = [record for model in copied for record in model._base_manager.order_by("pk")[:2]]
    grown = {type(record) for record in records for _copy in range(COPIES) if add_copy(record)}
    assert len(grown) > 30

    faults = {}
    for url, asked in before.items():
        # A second look, because the first may have filled a cache.
        if all(is_over_budget(asked, after := queries_of(clients[url], url)) for _look in range(2)):
            faults[url] = (after.total(), dict(after - asked))
    assert not faults, "\n".join(f"{url}: {found}" for url, found in faults.items())
