from django.urls import reverse

from common.models import User
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff

SPANISH_BROWSER = {"Accept-Language": "es-ES,es;q=0.9,en;q=0.5"}
SWITCH = "/language/"


def language_of(client, **headers):
    answer = client.get(reverse("portal:login"), headers=headers)
    assert f'<html lang="{answer["Content-Language"]}"' in answer.text
    return answer["Content-Language"]


def sign_in(client, person, **headers):
    person.set_password("a long enough password")
    person.save(update_fields=["password"])
    form = {"username": person.username, "password": "a long enough password"}
    assert client.post(reverse("portal:login"), form, headers=headers).status_code == 302


def test_pages_follow_the_browser_until_the_visitor_chooses(client, db):
    assert (language_of(client), language_of(client, **SPANISH_BROWSER)) == ("en", "es")
    assert language_of(client, **{"Accept-Language": "fr"}) == "en"
    assert client.get(SWITCH, {"language": "en", "next": "/prices/?day=2026-11-02"}).url == "/prices/?day=2026-11-02"
    assert language_of(client, **SPANISH_BROWSER) == "en"


def test_the_switch_ignores_an_unknown_language_and_stays_on_the_site(client, db):
    answer = client.get(SWITCH, {"language": "xx", "next": "https://elsewhere.example/"})
    assert (answer.url, list(answer.cookies)) == ("/", [])


def test_the_first_sign_in_saves_the_language_and_later_ones_restore_it(client, db):
    person = make_agent_user(make_agent(), "trader")
    sign_in(client, person, **SPANISH_BROWSER)
    assert User.objects.get(pk=person.pk).language == "es"
    client.cookies.clear()
    sign_in(client, person)
    assert client.get("/portal/", follow=True)["Content-Language"] == "es"


def test_the_back_offices_switch_saves_the_choice_and_a_link_does_not(client, db):
    client.force_login(person := make_staff("finance"))
    assert f'action="{SWITCH}"' in client.get("/admin/").text
    client.get(SWITCH, {"language": "es"})
    assert User.objects.get(pk=person.pk).language == ""
    assert client.post(SWITCH, {"language": "es"}, headers={"Referer": "/admin/"}).url == "/admin/"
    assert User.objects.get(pk=person.pk).language == "es"


def test_the_api_keeps_its_codes_and_words_the_detail(db):
    agent = make_agent()
    api = api_client_for(make_agent_user(agent, "trader"), agent)
    english, spanish = (api.post("/api/v1/orders/", {}, format="json", headers=each) for each in ({}, SPANISH_BROWSER))
    assert english.json()["code"] == spanish.json()["code"] == "invalid"
    assert "required" in english.json()["detail"] and "requerido" in spanish.json()["detail"]
