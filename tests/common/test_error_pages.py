from django.test import Client
from django.views.defaults import server_error


def test_a_missing_page_is_our_own(client, db):
    page = client.get("/nowhere/")
    assert (page.status_code, "There is no such page" in page.text) == (404, True)


def test_an_expired_form_says_what_to_do(db):
    page = Client(enforce_csrf_checks=True).post("/portal/login/")
    assert (page.status_code, "reload the page" in page.text) == (403, True)


def test_the_server_error_page_needs_no_database(rf):
    assert "Something went wrong" in server_error(rf.get("/")).text
