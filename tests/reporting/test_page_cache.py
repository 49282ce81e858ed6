import io

from django.conf import settings as site_settings
from django.contrib.messages.storage.base import Message
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpResponse
from django.middleware.csrf import get_token
from django.test import Client
from django.utils import translation

from reporting.page_cache import cached_page
from tests.reporting.test_imported_history import RESULTS
from trading.models import DailyPrice
from trading.resources import ResultResource


def test_a_second_visit_costs_two_queries(client, closed_day, django_assert_num_queries):
    first = client.get("/")
    with django_assert_num_queries(2):
        second = client.get("/")
    assert second.content == first.content
    assert second["Content-Security-Policy"] == first["Content-Security-Policy"]


def test_a_publication_shows_at_once(client, closed_day, publish):
    paths = ["/", "/contracts/mibgas/GMES 2702/", "/api/v1/public/prices/"]
    assert not any("31.11" in client.get(path).text for path in paths)
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11")
    assert all("31.11" in client.get(path).text for path in paths)


def test_a_publication_that_commits_after_a_later_one_shows_at_once(client, publish):
    first = publish("GMES 2702", "2026-11-02", reference="30")
    terms = {"contract": first.contract, "published_at": first.published_at, "closed": True}
    DailyPrice.objects.create(pk=first.pk + 9, day="2026-10-30", version=1, reference="29", **terms)
    client.get("/")
    DailyPrice.objects.create(pk=first.pk + 5, day=first.day, version=2, reference="31.11", **terms)
    assert "31.11" in client.get("/").text


def test_an_import_shows_at_once(client, publish):
    for price in ("42.22", "42.99"):
        ResultResource().import_file(io.BytesIO(RESULTS.replace("42.22", price).encode()), "results.csv")
        assert price in client.get("/").text


def test_the_clock_in_the_header_moves(client, closed_day, set_clock):
    assert "3 Nov 2026, 19:00" in client.get("/").text
    set_clock("2026-11-03 19:01")
    assert "3 Nov 2026, 19:01" in client.get("/").text


def test_each_language_has_its_own_page(db, rf):
    view = cached_page(lambda request: HttpResponse(translation.get_language()))
    for language in ("en", "es", "en"):
        with translation.override(language):
            assert view(rf.get("/")).text == language


def test_a_visitors_message_reaches_that_visitor_alone(client, closed_day, rf):
    client.get("/")
    visitor = Client()
    visitor.cookies["messages"] = CookieStorage(rf.get("/"))._encode([Message(20, "For your eyes")])
    assert "For your eyes" in visitor.get("/").text
    assert "For your eyes" not in client.get("/").text


def test_a_page_with_a_session_or_a_form_token_is_not_kept(db, rf, set_clock):
    set_clock("2026-11-03 19:00")
    with_form = cached_page(lambda request: HttpResponse(get_token(request)))
    assert with_form(rf.get("/form")).text != with_form(rf.get("/form")).text
    view = cached_page(lambda request: HttpResponse(request.COOKIES.get(site_settings.SESSION_COOKIE_NAME, "nobody")))
    cookies = [f"{site_settings.SESSION_COOKIE_NAME}=ana", "", f"{site_settings.SESSION_COOKIE_NAME}=ben"]
    assert [view(rf.get("/", headers={"Cookie": each})).text for each in cookies] == ["ana", "nobody", "ben"]
