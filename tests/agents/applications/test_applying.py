import re
import subprocess
import time
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F
from django.test import Client
from django.urls import reverse

from agents.admission import admit
from agents.applications import links, opening, review, visitors
from agents.applications.models import Application, LinkRequest
from agents.details import AgentDetails
from agents.models import Agent
from agents.registration import register_applicant
from common import clock
from common.models import User
from tests.agents.applications.builders import CONTACT, complete_application, new_application, pdf
from tests.factories import make_agent, make_agent_user, make_eic

APPLY, STATUS, NEW_LINK = "/apply/", "/apply/status/", "/apply/link/"


def form(**changes):
    company = {"name": "Example Gas, S.A.", "eic": make_eic(), "vat_id": "ESB00000000", "email": "office@gas.example"}
    address = {"address": "Calle Ficticia, 2", "postcode": "28002", "town": "Madrid", "province": "Madrid"}
    contact = {"contact_name": "Ana Ejemplo", "contact_email": CONTACT}
    return company | address | contact | {"country": "ES", "segments": ["futures"]} | changes


def link_to(address, mails):
    mail = [each for each in mails() if each["To"] == address][-1]
    return re.search(r"/apply/\S+", mail.get_content())[0]


def test_nothing_is_registered_until_the_address_is_verified(client, mails):
    client.post(APPLY, form())
    link = link_to(CONTACT, mails)
    assert "Example Gas" in client.get(link).text
    assert not Agent.objects.exists()

    shown = client.post(link, follow=True)

    assert (Agent.objects.get().status, Application.objects.get().segments) == ("applicant", ["futures"])
    assert shown.text.count("Missing") == 3
    assert "expired or has been used" in Client().post(link, follow=True).text


def test_bad_details_are_shown_beside_their_fields(client):
    errors = client.post(APPLY, form(eic="21XNOTANEIC", postcode="99999")).context["form"].errors
    assert set(errors) == {"eic", "postcode"}
    assert not LinkRequest.objects.exists()


def test_mail_is_limited_for_each_address_and_each_source(client):
    assert [client.post(APPLY, form()).status_code for _ in range(4)] == [302, 302, 302, 429]
    others = [client.post(NEW_LINK, {"email": f"{n}@gas.example"}).status_code for n in range(8)]
    assert others == [302] * 7 + [429]
    LinkRequest.objects.update(requested_at=F("requested_at") - timedelta(days=3))
    assert client.post(APPLY, form()).status_code == 302
    visitors.forget_old_requests()
    assert LinkRequest.objects.count() == 1


def test_a_visitor_cannot_take_a_company_that_another_speaks_for(client):
    entered = make_agent(status="applicant", segments=())
    for agent in make_agent(), make_agent(status="withdrawn"), new_application().agent, entered:
        assert "We know this company" in client.post(APPLY, form(eic=agent.eic)).text


def test_a_listed_or_refused_company_applies_under_its_own_record(client, mails):
    listed = register_applicant(None, AgentDetails("EXAMPLE GAS", make_eic()))
    for _ in range(2):
        client.post(APPLY, form(eic=listed.eic))
        client.post(link_to(CONTACT, mails))
        assert (Agent.objects.get().status, Agent.objects.get().town) == ("applicant", "Madrid")
        review.refuse(None, Application.objects.get(status="open"), "No clearing member.")
        assert Agent.objects.get().status == "refused"
        assert "No clearing member." in client.get(STATUS).text
        assert "No clearing member." in mails()[-1].get_content()


def test_the_applicant_reads_a_question_and_answers_with_a_document(client, mails):
    application = new_application()
    review.ask_for_more(None, application, "The powers lack an apostille.")
    assert "lack an apostille" in client.get(link_to(CONTACT, mails), follow=True).text
    program = SimpleUploadedFile("powers.pdf", b"MZ")
    assert "is not a PDF" in client.post(STATUS, {"step": "upload", "kind": "powers", "file": program}).text
    assert Application.objects.get().awaits_applicant

    client.post(STATUS, {"step": "upload", "kind": "powers", "file": pdf("powers.pdf")})
    shown = client.post(STATUS, {"step": "answer", "text": "Now endorsed."}, follow=True).text

    assert ("powers.pdf" in shown, "Now endorsed." in shown, shown.count("Missing")) == (True, True, 2)
    assert not Application.objects.get().awaits_applicant


def test_access_ends_with_the_link_or_the_contact(client, monkeypatch):
    application = new_application()
    assert client.get(STATUS).url == NEW_LINK
    assert client.get(links.access_link(application), follow=True).context["application"] == application
    with monkeypatch.context() as later:
        now = time.time()
        later.setattr("django.core.signing.time.time", lambda: now + 15 * 86400)
        assert client.get(STATUS).url == NEW_LINK
    opening.change_contact(None, application, "Luis", "luis@applicant.example")
    assert client.get(STATUS).url == NEW_LINK


def test_the_contract_names_the_company_and_its_segments(client, program):
    application = new_application()
    client.get(links.access_link(application))
    download = client.get(STATUS + "?contract")
    text = subprocess.run([program("pdftotext"), "-", "-"], input=download.content, capture_output=True).stdout.decode()
    assert application.agent.eic in text
    assert "MIBGAS Derivatives Futures" in " ".join(text.split())
    assert download["Content-Disposition"].startswith("attachment")


def test_the_contact_chooses_a_password_once_and_is_administrator(client, mails):
    agent = complete_application().agent
    admit(None, agent, clock.today())
    client.post(NEW_LINK, {"email": CONTACT})
    link = link_to(CONTACT, mails)
    password = "a long example phrase"
    client.post(client.get(link).url, {"new_password1": password, "new_password2": password})

    assert User.objects.get(username=CONTACT).check_password(password)
    assert agent.memberships.get().roles == ["administrator"]
    assert "expired or has been used" in Client().get(link, follow=True).text


@pytest.fixture
def spot(monkeypatch):
    segments = {"futures": "Futures", "spot": "Example Spot"}
    monkeypatch.setattr("agents.registration.all_segments", lambda: segments)
    for module in "applications.forms", "applications.views":
        monkeypatch.setattr(f"agents.{module}.running_segments", lambda: segments)


def test_an_agent_asks_for_a_further_segment_and_owes_no_second_fee(client, spot):
    agent = make_agent()
    client.force_login(make_agent_user(agent, "administrator"))
    shown = client.post(reverse("portal:segments"), {"segments": ["spot"]}, follow=True)
    assert [line.item for line in shown.context["lines"] if line.met] == ["fee"]
    review.refuse(None, Application.objects.get(), "Not yet.")
    assert "Not yet." in client.get(reverse("portal:segments")).text
    assert (Agent.objects.get().status, agent.segments.count()) == ("admitted", 1)

    complete_application(agent, ["spot"])
    admit(None, agent, clock.today())
    assert (agent.segments.get(segment="spot").admitted_on, agent.memberships.count()) == (clock.today(), 1)


def test_other_segments_need_another_contract(client, spot):
    application = complete_application()
    client.get(links.access_link(application))
    lines = client.post(STATUS, {"step": "segments", "segments": ["futures", "spot"]}, follow=True).context["lines"]
    assert {line.item: line.lacks_document for line in lines if not line.met} == {"clearing": False, "contract": True}
