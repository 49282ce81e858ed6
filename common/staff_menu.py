"""The staff menu. The sidebar lists jobs, a job's pages are its tabs, and what is seldom changed is under Set-up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock, menus
from common.models import AuditEntry
from common.revision import current_revision

COUNTS_KEPT_SECONDS = 15
AREAS: dict[str, StrOrPromise] = {
    "top": "",
    "agents": _("Agents"),
    "market": _("Market"),
    "clearing": _("Clearing"),
    "oversight": _("Oversight"),
    "finance": _("Finance"),
    "system": _("System"),
}
SET_UP = "set_up"


class Job(NamedTuple):
    area: str
    title: StrOrPromise
    icon: str


JOBS = {
    "approvals": Job("top", _("Approvals"), "how_to_reg"),
    "register": Job("agents", _("Register"), "business"),
    "applications": Job("agents", _("Applications"), "checklist"),
    "access": Job("agents", _("Access"), "group"),
    "standing": Job("agents", _("Right to trade"), "verified"),
    "desk": Job("market", _("Operations desk"), "monitoring"),
    "trades": Job("market", _("Orders and trades"), "list_alt"),
    "claims": Job("market", _("Claims"), "gavel"),
    "limits": Job("market", _("Limits"), "height"),
    "voice": Job("market", _("Calls"), "call"),
    "makers": Job("market", _("Market makers"), "handshake"),
    "prices": Job("market", _("Prices"), "show_chart"),
    "end_of_day": Job("clearing", _("End of day"), "event_available"),
    "positions": Job("clearing", _("Positions"), "stacked_bar_chart"),
    "ccp": Job("clearing", _("CCP"), "link"),
    "guarantees": Job("clearing", _("Guarantees"), "shield"),
    "surveillance": Job("oversight", _("Surveillance"), "radar"),
    "reports": Job("oversight", _("Regulatory reports"), "assured_workload"),
    "monthly_run": Job("finance", _("Monthly run"), "task_alt"),
    "invoices": Job("finance", _("Invoices"), "receipt_long"),
    "payments": Job("finance", _("Payments"), "payments"),
    "accounts": Job("finance", _("Accounting"), "bar_chart"),
    "fees": Job("finance", _("Fees"), "euro"),
    "system": Job("system", _("Alerts and logs"), "notifications"),
    "clock": Job("system", _("Market clock"), "schedule"),
    "products": Job(SET_UP, _("Products"), "calendar_month"),
    "controls": Job(SET_UP, _("Trading controls"), "tune"),
    "agent_settings": Job(SET_UP, _("Agents' settings"), "manage_accounts"),
    "connections": Job(SET_UP, _("Connections"), "hub"),
    "invoicing": Job(SET_UP, _("Invoicing"), "account_balance"),
    "public": Job(SET_UP, _("Public site"), "public"),
    "operator": Job(SET_UP, _("Operator and staff"), "badge"),
}


@dataclass(frozen=True)
class Page:
    title: StrOrPromise
    url_name: str
    link: str
    waiting: int


@dataclass(frozen=True)
class Menu:
    """What one user is offered, and where in it the request stands."""

    pages: dict[Job, list[Page]]
    job: Job | None
    page: Page | None

    @property
    def tabs(self) -> list[Page]:
        return self.pages[self.job] if self.job else []

    def jobs_in(self, area: str) -> list[tuple[Job, list[Page]]]:
        return [(job, pages) for job, pages in self.pages.items() if job.area == area]


def menu_of(request: HttpRequest) -> Menu:
    """Worked out once for each request, because the theme asks several times and the counts cost queries."""
    if "staff_menu" not in vars(request):
        pages = _pages_for(request)
        vars(request)["staff_menu"] = Menu(pages, *_place_of(request.path, pages))
    return vars(request)["staff_menu"]


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    """In the theme's format."""
    menu = menu_of(request)
    items = {
        area: [
            _item(job.title, job.icon, pages[0].link, job == menu.job, sum(page.waiting for page in pages))
            for job, pages in menu.jobs_in(area)
        ]
        for area in AREAS
    }
    home, set_up = reverse("admin:index"), reverse("staff:set_up")
    items["top"].insert(0, _item(_("Today"), "today", home, request.path == home))
    if menu.jobs_in(SET_UP):
        inside = request.path == set_up or (menu.job is not None and menu.job.area == SET_UP)
        items["system"].append(_item(_("Set-up"), "settings", set_up, inside))
    return [{"title": str(title), "items": items[area]} for area, title in AREAS.items() if items[area]]


def _item(title: StrOrPromise, icon: str, link: str, active: bool, waiting: int = 0) -> dict[str, Any]:
    return {"title": str(title), "icon": icon, "link": link, "active": active, "badge": waiting}


def _pages_for(request: HttpRequest) -> dict[Job, list[Page]]:
    pages: dict[Job, list[Page]] = {job: [] for job in JOBS.values()}
    state = _state_of_queues()
    for entry in menus.entries_of("staff"):
        if request.user.has_perm(entry.needs):
            waiting = _count(entry.waiting, state) if entry.waiting else 0
            pages[JOBS[entry.section]].append(Page(entry.title, entry.url_name, _link(entry.url_name), waiting))
    return {job: offered for job, offered in pages.items() if offered}


@cache
def _link(url_name: str) -> str:
    return reverse(url_name)


def _place_of(path: str, pages: dict[Job, list[Page]]) -> tuple[Job | None, Page | None]:
    """A record belongs to the page whose address it continues, or else to another page of its model."""
    placed = [(job, page) for job, offered in pages.items() for page in offered]
    if above := [(job, page) for job, page in placed if path.startswith(page.link)]:
        return max(above, key=lambda place: len(place[1].link))
    model = path.split("/")[:4]
    return next(((job, page) for job, page in placed if page.link.split("/")[:4] == model), (None, None))


@lru_cache(maxsize=256)
def _count(waiting: Callable[[], int], state: tuple[object, ...]) -> int:
    return waiting()


def _state_of_queues() -> tuple[object, ...]:
    """Counting every queue would cost each page more than its own queries, so counts are kept while this stays."""
    last_action = AuditEntry.objects.order_by("-id").values_list("hash", flat=True).first()
    return last_action, current_revision(), clock.now().timestamp() // COUNTS_KEPT_SECONDS
