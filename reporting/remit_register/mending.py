"""Where staff supply each kind of missing reference data."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.urls import reverse

from reporting.remit.reference import Problem

# By the problem's code: the page, and the parameter in which it takes the subject.
PAGES = {
    "reporting_entity": ("admin:reporting_remitidentity_changelist", ""),
    "market_place": ("admin:reporting_marketplace_add", "venue"),
    "delivery_point": ("admin:reporting_deliverypoint_add", "place"),
    "party": ("admin:agents_agent_changelist", "q"),
}


def with_links(problems: Iterable[Problem]) -> list[tuple[Problem, str]]:
    return [(problem, _address(problem) if problem.code in PAGES else "") for problem in problems]


def _address(problem: Problem) -> str:
    route, parameter = PAGES[problem.code]
    return reverse(route) + (f"?{urlencode({parameter: problem.subject})}" if parameter else "")
