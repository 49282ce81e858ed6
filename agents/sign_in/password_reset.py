"""A forgotten password is replaced through a link sent by mail."""

import time

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils import translation
from django.utils.http import base36_to_int, urlsafe_base64_encode
from django.utils.translation import gettext as _

from agents.languages import language_of
from agents.sign_in.lockout import forget_failures
from common import audit
from common.locking import back_office_transaction
from common.mail import send_mail, site_link
from common.models import OutboxMessage, User

LINK_SECONDS = 3600
SECONDS_BETWEEN_MAILS = 600


class ResetTokens(PasswordResetTokenGenerator):
    key_salt = "password reset"

    def check_token(self, user: AbstractBaseUser | None, token: str | None) -> bool:
        if not (token and super().check_token(user, token)):  # type: ignore[arg-type]
            return False
        return self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0]) <= LINK_SECONDS


tokens = ResetTokens()


@back_office_transaction()
def send_links(address: str) -> None:
    """Says nothing of whether the address is known. A user who was given no password cannot get one this way."""
    for person in User.objects.filter(email__iexact=address, is_active=True):
        key = f"password-reset:{person.pk}:{int(time.time()) // SECONDS_BETWEEN_MAILS}"
        if person.has_usable_password() and not OutboxMessage.objects.filter(key=key).exists():
            with translation.override(language_of(person)):
                send_mail(person.email, _("Choose a new password"), _letter_to(person), key=key)
            audit.record(None, "user.password_link_sent", person)


def set_password(person: User, password: str) -> None:
    """Open sessions end. The authenticator stays, so a mailbox alone is not enough to get in."""
    person.set_password(password)
    with back_office_transaction():
        person.save(update_fields=["password"])
        forget_failures(person)
        audit.record(person, "user.password_changed", person, by_link=True)


def _letter_to(person: User) -> str:
    path = reverse("public:password_reset", args=[urlsafe_base64_encode(b"%d" % person.pk), tokens.make_token(person)])
    return _(
        "To choose a new password for the user %(username)s, open this link within an hour. It works once.\n\n"
        "%(link)s\n\nIf you did not ask for it, do nothing: your password stays as it is.\n"
    ) % {"username": person.username, "link": site_link(path)}
