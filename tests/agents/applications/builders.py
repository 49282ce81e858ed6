from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from agents.applications import checklist, fee, opening, review
from agents.applications.models import Item
from common import clock
from tests.factories import make_agent

CONTACT = "ana@applicant.example"


def pdf(name="signed.pdf"):
    return SimpleUploadedFile(name, b"%PDF-1.7 example")


def new_application(agent=None, segments=("futures",)):
    agent = agent or make_agent(status="applicant", segments=())
    return opening.open_application(None, agent, segments, "Ana Ejemplo", CONTACT)


def complete_application(agent=None, segments=("futures",), but=None):
    application = new_application(agent, segments)
    for item in checklist.NEEDS_DOCUMENT:
        opening.attach(None, application, item, pdf())
    for item in set(Item.values) - {but}:
        review.confirm(None, application, item)
    if but != "fee" and checklist.owes_fee(application.agent):
        fee.record_payment(None, application, Decimal(0), clock.today())
    return application
