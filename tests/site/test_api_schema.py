"""Schemathesis sends each operation what its schema allows, and what it forbids."""

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction

from agents.tokens import issue_token
from tests.factories import make_agent_user
from tests.site.world import make_world

pytestmark = pytest.mark.django_db
EXAMPLES = 25


@pytest.fixture
def application(set_clock, settings, tmp_path, monkeypatch):
    set_clock("2026-11-03 10:00")
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    # As Django's own test client does: the end of a request would close the test's transaction.
    hooks = signals.request_started, signals.request_finished
    for hook in hooks:
        hook.disconnect(close_old_connections)
    yield get_wsgi_application()
    for hook in hooks:
        hook.connect(close_old_connections)


@pytest.mark.parametrize("half", [0, 1])
def test_no_request_gets_a_server_error(application, half):
    agent = make_world().agent
    token = issue_token(None, make_agent_user(agent, "administrator", "trader", "invoices"), agent)
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    operations = [result.ok() for result in schema.get_all_operations()][half::2]
    statuses = set()
    for operation in operations:
        modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

        @hypothesis.settings(max_examples=EXAMPLES, phases=[hypothesis.Phase.generate])
        @hypothesis.given(case=hypothesis.strategies.one_of(modes))
        def send(case):
            with transaction.atomic():
                response = case.call(headers={"Authorization": f"Token {token}"})
                transaction.set_rollback(True)
            statuses.add(response.status_code)
            assert response.status_code < 500, case.as_curl_command()

        send()
    assert {200, 400} <= statuses
