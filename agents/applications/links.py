"""The signed links by which an applicant, who has no password, proves that it reads its contact's mail."""

from datetime import timedelta

from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.urls import reverse
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from agents.applications.models import Application, LinkRequest
from common.mail import site_link
from common.models import User

VERIFICATION_LASTS = timedelta(days=2)
ACCESS_LASTS = timedelta(days=14)


def verification_link(request: LinkRequest) -> str:
    token = signing.dumps(request.pk, salt="application.verify")
    return site_link(reverse("public:application_verify", args=[token]))


def request_of(token: str) -> LinkRequest | None:
    try:
        pk = signing.loads(token, salt="application.verify", max_age=VERIFICATION_LASTS)
    except signing.BadSignature:
        return None
    return LinkRequest.objects.filter(pk=pk).exclude(form={}).first()


def access_token(application: Application) -> str:
    return signing.dumps([application.pk, _contact_mark(application)], salt="application.access")


def access_link(application: Application) -> str:
    return site_link(reverse("public:application_enter", args=[access_token(application)]))


def application_of(token: str) -> Application | None:
    try:
        pk, mark = signing.loads(token, salt="application.access", max_age=ACCESS_LASTS)
    except signing.BadSignature:
        return None
    application = Application.objects.filter(pk=pk).exclude(contact_email="").first()
    return application if application and mark == _contact_mark(application) else None


def password_link(person: User) -> str:
    arguments = [urlsafe_base64_encode(force_bytes(person.pk)), default_token_generator.make_token(person)]
    return site_link(reverse("public:application_password", args=arguments))


def _contact_mark(application: Application) -> str:
    """Ends the links of an earlier contact, without putting a mail address in the link."""
    return signing.Signer(salt="application.contact").signature(application.contact_email)[:12]
