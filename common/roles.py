"""Staff roles. Each is a group, and each app grants it permissions in its own `roles` module."""

from collections import defaultdict

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import models
from django.utils.translation import gettext_lazy as _

from common import features


class StaffRole(models.TextChoices):
    ADMISSIONS = "admissions", _("Admissions")
    OPERATIONS = "operations", _("Market operations")
    SUPERVISION = "supervision", _("Supervision")
    FINANCE = "finance", _("Finance")
    AUDITOR = "auditor", _("Read-only auditor")


_grants: dict[StaffRole, set[str]] = defaultdict(set)


def grant(permission: str, *roles: StaffRole) -> None:
    for role in roles:
        _grants[role].add(permission)


def sync_groups() -> None:
    features.load("roles")
    for app in apps.get_app_configs():
        create_permissions(app, verbosity=0)
    rows = Permission.objects.values_list("content_type__app_label", "codename", "pk")
    ids = {f"{app_label}.{codename}": pk for app_label, codename, pk in rows}
    for role in StaffRole:
        group, _created = Group.objects.get_or_create(name=role.value)
        group.permissions.set([ids[name] for name in _grants[role]])


grant("common.view_auditentry", StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("common.view_alert", *StaffRole)
grant("common.settle_alert", *(role for role in StaffRole if role != StaffRole.AUDITOR))
grant("common.view_longtask", *StaffRole)
grant("common.view_approval", *StaffRole)
grant("common.view_outboxmessage", StaffRole.OPERATIONS, StaffRole.AUDITOR)
grant("common.change_outboxmessage", StaffRole.OPERATIONS)
# `switch_four_eyes` is for superusers alone: a clerk who had it could do without the second pair.
grant("common.view_instance", *StaffRole)
grant("common.move_clock", StaffRole.OPERATIONS, StaffRole.FINANCE)
grant("common.view_operator", *StaffRole)
grant("common.add_operator", StaffRole.FINANCE)
grant("common.change_operator", StaffRole.FINANCE)
