"""Mail, through the outbox: to a folder by default, by SMTP where `MIBGAS_MAIL_URL` is set."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import translation
from django_stubs_ext import StrOrPromise

from common import outbox
from common.files.drop import drop_file
from common.instance import is_test
from common.models import Operator, OutboxMessage

CHANNEL = "mail"


def send_mail(address: str, subject: StrOrPromise, text: StrOrPromise, *, key: str = "", language: str = "") -> None:
    """Queue a plain-text mail in the caller's transaction. Someone with no address gets none.

    Lazy text, such as that of `worded`, is put in the recipient's `language`, or else in the instance's.
    """
    if address:
        with translation.override(language or settings.LANGUAGE_CODE):
            outbox.send(CHANNEL, address, " ".join(str(subject).split()), str(text).encode(), key=key)


def site_link(path: str) -> str:
    """From the setting and never from a request's Host header, which a stranger could choose."""
    return f"{settings.SITE_URL}{path}"


# A mail may hold a link that sets a password, so its text is not kept.
@outbox.transport(CHANNEL, keeps_body=False)
def deliver(message: OutboxMessage) -> None:
    sender = settings.MAIL_FROM or Operator.objects.values_list("email", flat=True).first() or "market@localhost"
    subject = f"[Test] {message.subject}" if is_test() else message.subject
    identity = {"Message-ID": f"<{message.pk}.{message.created_at.timestamp()}@{sender.rpartition('@')[2].strip('>')}>"}
    mail = EmailMessage(subject, bytes(message.body).decode(), sender, [message.destination], headers=identity)
    if settings.MAIL_BY_SMTP and not is_test():
        mail.send()
    else:
        drop_file(settings.OUTBOX_DIR / CHANNEL / f"{message.pk:08}.eml", mail.message().as_bytes())
