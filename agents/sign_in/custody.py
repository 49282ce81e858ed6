"""Who may change another person's means of signing in."""

from django.utils.translation import gettext as _

from common.errors import Refused
from common.models import User


def is_in_custody_of(user: User | None, person: User) -> bool:
    """Otherwise a clerk could take a colleague's identity, and be both pairs of eyes."""
    return user is None or user.is_superuser or not (person.is_staff or person.is_superuser)


def require_custody(user: User | None, person: User) -> None:
    if not is_in_custody_of(user, person):
        raise Refused("staff_user", _("Only a superuser does this for a member of staff."), status=403)
