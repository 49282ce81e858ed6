"""The content of each page about one agent. The portal and the admin put their own frames around it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from clearing.end_of_day.queries import net_gas
from clearing.notifications.gas_days import days_from
from clearing.statements import daily, downloads
from clearing.statements.cascades import legs_of, named
from clearing.statements.chart import chart_of
from clearing.statements.forms import GasDaysForm
from clearing.statements.ladder import ladder_of, segments_in_use

Context = dict[str, Any]


@dataclass(frozen=True)
class Page:
    name: str
    title: StrOrPromise
    # The context of its template, or a download.
    content: Callable[..., Context | HttpResponseBase]

    @property
    def template(self) -> str:
        return f"clearing/statements/{self.name}.html"


def _positions(request: HttpRequest, agent: Agent) -> Context:
    return {"ladder": ladder_of(agent.pk)}


def _net_gas(request: HttpRequest, agent: Agent) -> Context:
    form = GasDaysForm(request.GET)
    if not form.is_valid():
        return {"form": form}
    by_place: dict[str, dict[date, int]] = defaultdict(dict)
    for each in net_gas(*form.period, agent.pk, segments_in_use()):
        by_place[each.place][each.gas_day] = each.quantity_mwh
    days, places = days_from(*form.period), sorted(by_place)
    rows = [(day, [by_place[place].get(day, 0) for place in places]) for day in days]
    return {
        "form": form,
        "charts": [(place, chart_of(days, by_place[place])) for place in places],
        "rows": [(day, quantities) for day, quantities in rows if any(quantities)],
        "totals": [sum(by_place[place].values()) for place in places],
    }


def _cascades(request: HttpRequest, agent: Agent) -> Context:
    code = request.GET.get("product", "").replace("\0", "")
    legs = legs_of(agent.pk, code).order_by("-day", "parent", "portfolio", "pk")
    page = Paginator(legs, 100).get_page(request.GET.get("page"))
    return {"traced": code, "page_obj": page, "legs": named(page)}


def _statements(request: HttpRequest, agent: Agent) -> Context:
    page = Paginator(daily.days_of(agent.pk).order_by("-day", "segment"), 40).get_page(request.GET.get("page"))
    return {"page_obj": page, "days": [daily.Totals.of(cleared) for cleared in page]}


def _statement(request: HttpRequest, agent: Agent, pk: int) -> Context | HttpResponseBase:
    statement = daily.statement_of(agent, get_object_or_404(daily.days_of(agent.pk), pk=pk))
    if (file_format := request.GET.get("format", "")) in downloads.FORMATS:
        return downloads.download(statement, file_format)
    return {"statement": statement}


# By the end of their addresses, which is the same at both doors so that the pages can link to each other.
PAGES = {
    "positions/": Page("positions", _("Positions"), _positions),
    "net-gas/": Page("net_gas", _("Net gas"), _net_gas),
    "cascades/": Page("cascades", _("Cascades"), _cascades),
    "daily-statements/": Page("daily_statements", _("Daily statements"), _statements),
    "daily-statements/<int:pk>/": Page("daily_statement", _("Daily statement"), _statement),
}
TABS = {address: page for address, page in PAGES.items() if "<" not in address}
