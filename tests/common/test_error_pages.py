from django.test import Client
from django.views.defaults import server_error

from tests.factories import make_staff


def test_a_missing_page_is_our_own(client, db):
    page = client.get("/nowhere/")
    assert (page.status_code, "There is no such page" in page.text) == (404, True)


def test_the_back_office_has_our_error_pages_too(client, db):
    client.force_login(make_staff())
    assert "There is no such page" in client.get("/admin/nowhere/").text
    assert "You may not open this page" in client.get("/admin/common/operator/").text


def test_a_request_for_an_unknown_host_gets_our_page(client, db):
    page = client.get("/", headers={"Host": "unknown.example"})
    assert (page.status_code, "could not be understood" in page.text) == (400, True)


def test_an_expired_form_says_what_to_do(db):
    page = Client(enforce_csrf_checks=True).post("/portal/login/")
    assert (page.status_code, "reload the page" in page.text) == (403, True)


def test_the_server_error_page_needs_no_database(rf):
    assert "Something went wrong" in server_error(rf.get("/")).text
