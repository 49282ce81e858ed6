"""Mail to the applicant and to the admissions staff."""

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from agents.applications import links
from agents.applications.models import Application
from agents.messaging import Topic, notify
from common.language.wording import shown
from common.mail import send_mail, site_link
from common.models import User
from common.roles import StaffRole


def to_applicant(application: Application, text: StrOrPromise) -> None:
    if not application.contact_email:
        template = gettext_noop("There is news of your application %(reference)s. See Segments in the portal.")
        notify(application.agent_id, Topic.ACCOUNT, template, reference=application.reference)
        return
    with translation.override(application.agent.spoken_language):
        footer = _("This link opens your application for %d days. Do not pass it on.") % links.ACCESS_LASTS.days
        subject = _("Application %(reference)s: %(name)s") % {"reference": application.reference, "name": application}
        send_mail(application.contact_email, subject, f"{text}\n\n{footer}\n{links.access_link(application)}\n")


def to_staff(application: Application, subject: StrOrPromise) -> None:
    link = site_link(reverse("admin:agents_application_change", args=[application.pk]))
    for member in User.objects.filter(groups__name=StaffRole.ADMISSIONS, is_active=True):
        with translation.override(member.spoken_language):
            send_mail(member.email, f"{subject}: {application}", f"{link}\n")


def welcome(application: Application, person: User) -> None:
    with translation.override(application.agent.spoken_language):
        _welcome(application, person)


def _welcome(application: Application, person: User) -> None:
    text = _(
        "%(name)s is admitted to %(segments)s from %(day)s.\n\n"
        "You are its administrator in the agents’ portal. Your username is %(username)s. Choose your password here:\n"
        "%(link)s\n\nIf the link has expired, ask for another at %(renew)s\n"
    ) % {
        "name": application.agent,
        "segments": application.segment_names,
        "day": shown(application.effective_on),
        "username": person.username,
        "link": links.password_link(person),
        "renew": site_link(reverse("public:application_link")),
    }
    send_mail(person.email, _("Your sign-in for %s") % application.agent, text)
