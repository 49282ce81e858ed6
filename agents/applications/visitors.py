"""What someone who is not signed in may set off. Nothing enters the register until the mail address is verified."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from agents.applications import checklist, letters, links
from agents.applications.models import Application, LinkRequest
from agents.applications.opening import open_application
from agents.details import AgentDetails, clean_details
from agents.models import Agent
from agents.registration import change_details, clean_segments, register_applicant
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.mail import send_mail

# Mails an hour, on the real clock.
MOST_TO_ONE_ADDRESS = 3
MOST_FROM_ONE_SOURCE = 10
MOST_IN_ALL = 200


@back_office_transaction()
def submit(source: str, details: AgentDetails, segments: Iterable[str], contact_name: str, contact_email: str) -> None:
    details = clean_details(details, complete=True)
    _claimable(details.eic, contact_email)
    form = {"details": asdict(details), "segments": clean_segments(segments), "contact_name": contact_name}
    request = _note_request(source, contact_email, form | {"language": get_language()})
    # None of the visitor's words: the address may be somebody else's.
    text = _(
        "Someone gave this address in an application to become an agent of our market. If it was you, confirm it "
        "within two days:\n%s\n\nIf it was not, do nothing, and the application is deleted.\n"
    )
    send_mail(request.email, _("Confirm your application"), text % links.verification_link(request))


@back_office_transaction()
def verify(token: str) -> Application:
    request = links.request_of(token)
    if request is None:
        raise Refused("bad_link", _("This link has expired or has been used."))
    form, details = request.form, AgentDetails(**request.form["details"])
    if agent := _claimable(details.eic, request.email):
        Agent.objects.filter(pk=agent.pk).update(status=Agent.Status.APPLICANT)
        change_details(None, agent, details)
    else:
        agent = register_applicant(None, details)
    if not agent.language:
        agent.language = form.get("language", "")
        Agent.objects.filter(pk=agent.pk).update(language=agent.language)
    request.form = {}
    request.save()
    return open_application(None, agent, form["segments"], form["contact_name"], request.email)


@back_office_transaction()
def send_new_links(source: str, email: str) -> None:
    """The visitor is told the same whether or not the address is known."""
    request = _note_request(source, email, {})
    for application in Application.objects.filter(contact_email=request.email):
        person = application.administrator
        if person is None:
            letters.to_applicant(application, gettext_lazy("You asked for a new link."))
        elif person.is_active and not person.has_usable_password():
            letters.welcome(application, person)


def forget_old_requests() -> None:
    if (old := LinkRequest.objects.filter(requested_at__lt=timezone.now() - links.VERIFICATION_LASTS)).exists():
        old.delete()


def _claimable(eic: str, contact_email: str) -> Agent | None:
    """A known company may be applied for if it was refused, or only listed and nobody else speaks for it."""
    agent = Agent.objects.filter(eic=eic).first()
    if agent is None or agent.status == Agent.Status.REFUSED:
        return agent
    is_only_listed = agent.status == Agent.Status.APPLICANT and not checklist.open_application_of(agent)
    if is_only_listed and agent.email.lower() in ("", contact_email.lower()):
        return agent
    raise BadFields({"eic": _("We know this company already. Ask its contact, or write to us.")})


def _note_request(source: str, email: str, form: dict[str, Any]) -> LinkRequest:
    now, email = timezone.now(), email.lower()
    source = salted_hmac("application.source", source, algorithm="sha256").hexdigest()
    recent = LinkRequest.objects.filter(requested_at__gt=now - timedelta(hours=1))
    if (
        recent.filter(email=email).count() >= MOST_TO_ONE_ADDRESS
        or recent.filter(source=source).count() >= MOST_FROM_ONE_SOURCE
        or recent.count() >= MOST_IN_ALL
    ):
        raise Refused("rate_limited", _("There have been too many requests. Try again in an hour."), status=429)
    return LinkRequest.objects.create(source=source, email=email, requested_at=now, form=form)
