"""Menus. Each app adds its entries in its own `menus` module."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import features, four_eyes, outbox
from common.revision import current_revision, per_revision

# In a menu bar, each of these opens as a list. An entry with no section stands in the bar itself.
PORTAL_SECTIONS = {"market": _("Market"), "clearing": _("Clearing"), "finance": _("Billing"), "company": _("Company")}
PUBLIC_SECTIONS = {"data": _("Data"), "market": _("The market"), "rules": _("Rules and help")}
Door = Literal["staff", "portal", "public"]


@dataclass(frozen=True)
class MenuEntry:
    door: Door
    title: StrOrPromise
    url_name: str
    position: int = 50
    # For staff a Django permission; in the portal a right of `agents.access`.
    needs: str = ""
    # For staff, a key of `common.staff_menu.JOBS`.
    section: str = ""
    # In the portal, a template to show after the title.
    badge: str = ""
    # For staff, how many things wait behind the entry.
    waiting: Callable[[], int] | None = None
    # The entry is left out while this gives False. It is asked again only when reference data changes.
    when: Callable[[], bool] | None = None


def staff_page(title: StrOrPromise, url_name: str, needs: str, job: str, position: int, **options: Any) -> MenuEntry:
    return MenuEntry("staff", title, url_name, position, needs, job, **options)


def staff_list(title: StrOrPromise, model: str, job: str, position: int, **options: Any) -> MenuEntry:
    """The admin's list of `app.model`, for those who may view it."""
    app, name = model.split(".")
    return staff_page(title, f"admin:{app}_{name}_changelist", f"{app}.view_{name}", job, position, **options)


_entries: list[MenuEntry] = []


def add(*entries: MenuEntry) -> None:
    _entries.extend(entries)


def entries_of(door: Door) -> list[MenuEntry]:
    return _offered(current_revision(), door)


@per_revision
def _offered(door: Door) -> list[MenuEntry]:
    return [entry for entry in _declared(door) if entry.when is None or entry.when()]


@cache
def _declared(door: Door) -> list[MenuEntry]:
    features.load("menus")
    return sorted((entry for entry in _entries if entry.door == door), key=lambda entry: entry.position)


def grouped(
    entries: list[MenuEntry], sections: Mapping[str, StrOrPromise] = PORTAL_SECTIONS
) -> list[tuple[StrOrPromise, list[MenuEntry]]]:
    """A menu bar. An item without a title is a row of plain links."""
    groups: list[tuple[str, StrOrPromise]] = [("", ""), *sections.items()]
    filled = [(title, [entry for entry in entries if entry.section == section]) for section, title in groups]
    return [(title if len(items) > 1 else "", items) for title, items in filled if items]


add(
    staff_list(_("Approvals"), "common.approval", "approvals", 10, waiting=lambda: four_eyes.waiting().count()),
    staff_list(_("Alerts"), "common.alert", "system", 10),
    staff_list(_("Outbox"), "common.outboxmessage", "system", 20, waiting=outbox.count_failing),
    staff_list(_("Background tasks"), "common.longtask", "system", 25),
    staff_list(_("Audit trail"), "common.auditentry", "system", 30),
    staff_list(_("Operator"), "common.operator", "operator", 10),
)
