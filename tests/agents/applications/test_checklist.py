from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from agents.admission import admit, propose_admission
from agents.applications import checklist, opening, review
from agents.applications.signals import agent_admitted
from agents.details import AgentDetails
from agents.models import Agent
from agents.register_import import RegisterRow, enter_row
from agents.registration import change_details
from common import four_eyes
from common.errors import Refused
from common.models import OutboxMessage
from tests.agents.applications.builders import CONTACT, complete_application, new_application, pdf
from tests.factories import make_agent, make_eic, make_staff

DAY = date(2026, 11, 4)
ADMIT = {"segments": ["futures"], "effective_on": DAY}


def page(name, application, *more):
    return reverse(f"admin:agents_application_{name}", args=[application.pk, *more])


@pytest.fixture
def clerk(client):
    client.force_login(make_staff("admissions"))
    return client


@pytest.mark.parametrize(
    ("item", "named"),
    [
        ("gas_market", "organised gas market"),
        ("accredited", "Accredited party"),
        ("clearing", "Clearing capacity"),
        ("powers", "Powers of attorney"),
        ("contract", "adhesion contract"),
        ("fee", "Registration fee"),
    ],
)
def test_no_door_admits_while_an_item_is_open(clerk, item, named):
    application = complete_application(but=item)
    with pytest.raises(Refused, match=named):
        admit(None, application.agent, DAY)
    assert named in str(clerk.post(page("admit", application), ADMIT).context["form"].errors)
    assert (Agent.objects.get().status, four_eyes.waiting().count()) == ("applicant", 0)


def test_an_imported_applicant_has_the_same_checklist():
    details = replace(AgentDetails.of(make_agent()), eic=make_eic())
    enter_row(None, RegisterRow(details, ("futures",), None))
    agent = Agent.objects.get(eic=details.eic)
    with pytest.raises(Refused, match="no open application"):
        admit(None, agent, DAY)
    assert len(checklist.open_items(new_application(agent))) == 6


def test_a_document_is_confirmed_only_once_it_is_there(clerk):
    application = new_application()
    url = page("change", application)
    assert "has not been uploaded" in clerk.post(url, {"item": "powers"}, follow=True).text
    assert "no item" in clerk.post(url, {"item": "fee"}, follow=True).text
    clerk.post(page("upload", application), {"kind": "powers", "file": pdf()})
    assert "Deed 12" in clerk.post(url, {"item": "powers", "evidence": "Deed 12"}, follow=True).text
    attachment = application.attachments.get()
    assert clerk.get(page("document", application, attachment.pk)).content == pdf().read()
    assert clerk.get(page("document", new_application(), attachment.pk)).status_code == 404
    clerk.post(url, {"item": "powers", "reopen": "1"})
    assert len(checklist.open_items(application)) == 6


@pytest.mark.parametrize("role", ["finance", "auditor"])
def test_readers_confirm_nothing(client, role):
    client.force_login(make_staff(role))
    assert client.post(page("change", new_application()), {"item": "clearing"}).status_code == 403


def test_what_was_verified_for_one_company_does_not_hold_for_another():
    agent = complete_application().agent
    change_details(None, agent, replace(AgentDetails.of(agent), eic=make_eic()))
    assert len(checklist.open_items(agent.applications.get())) == 5


def test_admission_takes_two_people_and_tells_the_agent(clerk, mails):
    four_eyes.switch(None, True)
    application, heard = complete_application(), []
    queued = OutboxMessage.objects.count()
    assert "waits for a second" in clerk.post(page("admit", application), ADMIT, follow=True).text
    assert (Agent.objects.get().status, OutboxMessage.objects.count()) == ("applicant", queued)

    def listen(agent, segments, effective_on, **more):
        heard.append((agent, segments, effective_on))

    agent_admitted.connect(listen)
    four_eyes.approve(make_staff("admissions"), four_eyes.waiting().get())
    agent_admitted.disconnect(listen)

    assert heard == [(application.agent, ["futures"], DAY)]
    assert application.agent.segments.get().admitted_on == DAY
    told = {mail["To"] for mail in mails() if "from 2026-11-04" in mail.get_content()}
    assert told == {CONTACT, "office@agent.example"}


@pytest.mark.parametrize(
    ("meanwhile", "cause"),
    [
        (lambda each: review.reopen(None, each, "clearing"), "Clearing capacity"),
        (lambda each: review.refuse(None, each, "Insolvent."), "decided already"),
        (lambda each: opening.change_contact(None, each, "Luis", "luis@other.example"), "has changed since"),
    ],
)
def test_approval_checks_everything_again(meanwhile, cause):
    four_eyes.switch(None, True)
    application = complete_application()
    propose_admission(make_staff("admissions"), application, DAY, ["futures"])
    meanwhile(application)
    with pytest.raises(Refused, match=cause):
        four_eyes.approve(make_staff("admissions"), four_eyes.waiting().get())
    assert application.agent.memberships.count() == 0
