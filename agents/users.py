"""The people who act for an agent, as its own users or as an intermediary's."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

from agents.models import Agent, Intermediary, Membership
from agents.tokens import revoke_token
from common import audit
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User


def new_password() -> str:
    """About 79 random bits, in characters that are not mistaken for one another."""
    return "-".join(get_random_string(4, "abcdefghjkmnpqrstuvwxyz23456789") for _group in range(4))


def save_new_user(person: User) -> None:
    try:
        person.full_clean(validate_unique=False)
    except ValidationError as error:
        raise BadFields({name: " ".join(problems) for name, problems in error.message_dict.items()}) from error
    if User.objects.filter(username__iexact=person.username).exists():
        raise BadFields({"username": _("This username is taken.")})
    person.save()


def add_user(
    user: User | None,
    company: Agent | Intermediary,
    username: str,
    roles: Iterable[str],
    *,
    password: str | None = None,
    email: str = "",
    first_name: str = "",
    last_name: str = "",
) -> User:
    """Without a password, the new user can work only through tokens."""
    if isinstance(company, Agent) and company.status != Agent.Status.ADMITTED:
        raise Refused("not_admitted", _("A company gets access to the market when it is admitted (rule 2.2.2)."))
    membership = Membership(agent=company) if isinstance(company, Agent) else Membership(intermediary=company)
    if not (granted := _clean_roles(membership, roles)):
        raise BadFields({"roles": _("Choose at least one role.")})
    person = User(username=username, email=email, first_name=first_name, last_name=last_name)
    # Hashing is slow by design, so it comes before the lock.
    person.set_password(password)
    with back_office_transaction():
        save_new_user(person)
        membership.user, membership.roles = person, granted
        membership.save()
        audit.record(user, "user.added", company, member=person.pk, roles=granted)
    return person


@back_office_transaction()
def set_roles(user: User | None, membership: Membership, roles: Iterable[str]) -> None:
    """With no role the user loses access, and its tokens are revoked for good."""
    membership.roles = _clean_roles(membership, roles)
    membership.save(update_fields=["roles"])
    audit.record(user, "user.roles_changed", membership.company, member=membership.user_id, roles=membership.roles)
    if not membership.roles:
        for token in membership.tokens.filter(revoked_at=None):
            revoke_token(user, token)


def reset_password(user: User | None, membership: Membership) -> str:
    """Return a new password, which is never shown again. The user's open sessions end."""
    person = membership.user
    if person.is_staff or person.is_superuser:
        raise Refused("staff_user", _("Only a superuser resets the password of a member of staff."), status=403)
    password = new_password()
    person.set_password(password)
    with back_office_transaction():
        person.save(update_fields=["password"])
        audit.record(user, "user.password_reset", membership.company, member=person.pk)
    return password


def _clean_roles(membership: Membership, roles: Iterable[str]) -> list[str]:
    wanted, possible = set(roles), membership.possible_roles.values
    if not wanted <= set(possible):
        raise BadFields({"roles": _("The roles are: %s.") % ", ".join(possible)})
    return [role for role in possible if role in wanted]
