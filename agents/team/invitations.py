"""The link by which a user sets its first password, so that nobody else ever knows it."""

import secrets
from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from agents.languages import language_of
from agents.models import Membership
from agents.team.models import Invitation
from agents.tokens import digest_of
from common import audit
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.mail import send_mail, site_link
from common.models import User

VALID_DAYS = 7


@back_office_transaction()
def send(user: User | None, membership: Membership) -> None:
    """Any earlier link stops working."""
    person = membership.user
    if not awaits_password(membership):
        raise Refused("not_invitable", _("Only a user with a role, an address and no password can be invited."))
    secret = secrets.token_urlsafe(32)
    link = {"digest": digest_of(secret), "expires_at": timezone.now() + timedelta(days=VALID_DAYS)}
    Invitation.objects.update_or_create(membership=membership, defaults=link)
    audit.record(user, "user.invited", membership.company, member=person.pk)
    with translation.override(language_of(person)):
        text = _(
            "You are invited to act for %(company)s in the market’s portal, as: %(roles)s.\n\n"
            "Your username is %(username)s. Choose your password within %(days)d days:\n\n%(link)s\n"
        ) % {
            "company": membership.company,
            "roles": membership.role_names,
            "username": person.username,
            "days": VALID_DAYS,
            "link": site_link(reverse("portal:invitation", args=[secret])),
        }
        send_mail(person.email, _("Your access for %s") % membership.company, text)


def awaits_password(membership: Membership) -> bool:
    person = membership.user
    ordinary = person.is_active and not (person.is_staff or person.is_superuser)
    return bool(ordinary and membership.roles and person.email and not person.has_usable_password())


def find(secret: str) -> Invitation:
    invitation = Invitation.objects.filter(digest=digest_of(secret)).select_related("membership__user").first()
    if invitation is None or invitation.expired or not awaits_password(invitation.membership):
        detail = _("This link has expired, or has been used or replaced. Ask your administrator for a new one.")
        raise Refused("invitation_invalid", detail, status=404)
    return invitation


def accept(secret: str, password: str) -> None:
    person = find(secret).membership.user
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise BadInput(*error.messages) from error
    # Hashing is slow by design, so it comes before the lock.
    person.set_password(password)
    with back_office_transaction():
        invitation = find(secret)
        person.save(update_fields=["password"])
        audit.record(person, "user.invitation_accepted", invitation.membership.company, member=person.pk)
        invitation.delete()
