from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from agents.sign_in.session_store import SessionStore

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("seconds_left", "content"), [(60, {"colour": "green"}), (-1, {})])
def test_a_session_lasts_until_it_expires(seconds_left, content):
    session = SessionStore()
    session["colour"] = "green"
    session.create()
    Session.objects.update(expire_date=timezone.now() + timedelta(seconds=seconds_left))
    assert SessionStore(session.session_key).load() == content


def test_a_key_that_was_never_given_out_is_not_adopted():
    session = SessionStore("a" * 32)
    assert session.load() == {}
    assert session.session_key is None
