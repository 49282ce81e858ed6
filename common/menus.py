"""Menus. Each app adds its entries in its own `menus` module."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock, features, four_eyes, outbox
from common.models import AuditEntry
from common.revision import current_revision, per_revision

STAFF_SECTIONS = {
    "agents": _("Agents"),
    "access": _("Access"),
    "standing": _("Right to trade"),
    "market": _("Market"),
    "surveillance": _("Surveillance"),
    "clearing": _("Clearing"),
    "prices": _("Prices"),
    "products": _("Products"),
    "finance": _("Finance"),
    "public": _("Public site"),
    "system": _("System"),
}
# In a menu bar, each of these opens as a list. An entry with no section stands in the bar itself.
PORTAL_SECTIONS = {"market": _("Market"), "clearing": _("Clearing"), "finance": _("Billing"), "company": _("Company")}
PUBLIC_SECTIONS = {"data": _("Data"), "market": _("The market"), "rules": _("Rules and help")}
COUNTS_KEPT_SECONDS = 15
Door = Literal["staff", "portal", "public"]


@dataclass(frozen=True)
class MenuEntry:
    door: Door
    title: StrOrPromise
    url_name: str
    position: int = 50
    # For staff a Django permission; in the portal a right of `agents.access`.
    needs: str = ""
    section: str = ""
    icon: str = ""
    # In the portal, a template to show after the title.
    badge: str = ""
    # For staff, how many things wait behind the entry.
    waiting: Callable[[], int] | None = None
    # The entry is left out while this gives False. It is asked again only when reference data changes.
    when: Callable[[], bool] | None = None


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


def staff_navigation(request: HttpRequest) -> list[dict[str, Any]]:
    """Worked out once for each request, because the theme asks several times and the counts cost queries."""
    if "staff_navigation" not in vars(request):
        vars(request)["staff_navigation"] = _sections_for(request)
    return deepcopy(vars(request)["staff_navigation"])


@lru_cache(maxsize=256)
def _count(waiting: Callable[[], int], state: tuple[object, ...]) -> int:
    return waiting()


def _state_of_queues() -> tuple[object, ...]:
    """Counting every queue would cost each page more than its own queries, so counts are kept while this stays."""
    last_action = AuditEntry.objects.order_by("-id").values_list("hash", flat=True).first()
    return last_action, current_revision(), clock.now().timestamp() // COUNTS_KEPT_SECONDS


def _item(entry: MenuEntry, state: tuple[object, ...]) -> dict[str, Any]:
    waiting = _count(entry.waiting, state) if entry.waiting else 0
    return {"title": str(entry.title), "icon": entry.icon, "link": reverse(entry.url_name), "badge": waiting}


def _sections_for(request: HttpRequest) -> list[dict[str, Any]]:
    allowed = [entry for entry in entries_of("staff") if request.user.has_perm(entry.needs)]
    sections, state = [], _state_of_queues()
    for section, title in STAFF_SECTIONS.items():
        items = [_item(entry, state) for entry in allowed if entry.section == section]
        if items:
            sections.append({"title": title, "separator": True, "collapsible": True, "items": items})
    return sections


add(
    MenuEntry(
        "staff",
        _("Approvals"),
        "admin:common_approval_changelist",
        5,
        "common.view_approval",
        "agents",
        "how_to_reg",
        waiting=lambda: four_eyes.waiting().count(),
    ),
    MenuEntry(
        "staff", _("Alerts"), "admin:common_alert_changelist", 50, "common.view_alert", "system", "notifications"
    ),
    MenuEntry(
        "staff",
        _("Outbox"),
        "admin:common_outboxmessage_changelist",
        60,
        "common.view_outboxmessage",
        "system",
        "outbox",
        waiting=outbox.count_failing,
    ),
    MenuEntry(
        "staff", _("Operator"), "admin:common_operator_changelist", 70, "common.view_operator", "system", "domain"
    ),
    MenuEntry(
        "staff",
        _("Audit trail"),
        "admin:common_auditentry_changelist",
        80,
        "common.view_auditentry",
        "system",
        "history",
    ),
)
