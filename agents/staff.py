"""The operator's own people, and what they may do in the back office."""

from dataclasses import asdict, dataclass
from typing import Self

from django.contrib.auth.models import Group, Permission
from django.utils.translation import gettext as _

from agents.users import new_password, save_new_user
from common import audit
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User


@dataclass(frozen=True)
class StaffAccess:
    roles: list[str]
    may_take_over: bool = False
    is_superuser: bool = False
    is_active: bool = True

    @classmethod
    def of(cls, person: User) -> Self:
        roles = sorted(person.groups.values_list("name", flat=True))
        return cls(roles, person.user_permissions.contains(_take_over()), person.is_superuser, person.is_active)


def add_staff_member(user: User | None, person: User, access: StaffAccess) -> str:
    """Save a new `person` as a member of staff, and return its password, which is never shown again."""
    password = new_password()
    person.is_staff = True
    person.set_password(password)
    with back_office_transaction():
        save_new_user(person)
        audit.record(user, "staff.added", person)
        set_staff_access(user, person, access)
    return password


@back_office_transaction()
def set_staff_access(user: User | None, person: User, access: StaffAccess) -> None:
    if user == person and not (access.is_active and access.is_superuser):
        raise Refused("own_access", _("You cannot take away your own access: ask another superuser."))
    person.is_active, person.is_superuser = access.is_active, access.is_superuser
    person.save(update_fields=["is_active", "is_superuser"])
    person.groups.set([Group.objects.get(name=role) for role in access.roles])
    if access.may_take_over:
        person.user_permissions.add(_take_over())
    else:
        person.user_permissions.remove(_take_over())
    audit.record(user, "staff.access_changed", person, **asdict(access))


def reset_staff_password(user: User | None, person: User) -> str:
    password = new_password()
    person.set_password(password)
    with back_office_transaction():
        person.save(update_fields=["password"])
        audit.record(user, "staff.password_reset", person)
    return password


def _take_over() -> Permission:
    return Permission.objects.get(content_type__app_label="agents", codename="take_over_agent")
