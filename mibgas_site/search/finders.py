"""Orders, trades and invoices are many, so they are found by a whole identifier, through an index."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from agents.models import Agent, Intermediary
from common.models import User
from common.staff_menu import Menu
from invoicing.models import Invoice
from mibgas_site.panels import Panel, Row, euros, joined, page_of, terms_of, when
from trading.models import Order, Trade

MOST_SHOWN = 20
# One more tells that some were left out.
MOST_READ = MOST_SHOWN + 1
SHORTEST_PART_OF_A_CODE = 4


def find(user: User, menu: Menu, text: str) -> Iterator[Panel]:
    found = [(title, finder(text)) for title, permission, finder in FINDERS if user.has_perm(permission)]
    for title, rows in [*found, (_("Pages"), _pages(menu, text))]:
        more = [Row(_("There are more. Type more of it to narrow the search."))] if len(rows) > MOST_SHOWN else []
        if rows:
            yield Panel(title, rows[:MOST_SHOWN] + more)


def _plain(text: str) -> str:
    """Without case or accents, which SQLite and PostgreSQL would each compare in their own way."""
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char)).casefold()


def _bare(code: str) -> str:
    return re.sub(r"[\s.,/-]", "", code).upper()


def _matcher(text: str) -> Callable[..., bool]:
    words, part = _plain(text).split(), _bare(text)

    def matches(name: str, *codes: str) -> bool:
        if len(part) >= SHORTEST_PART_OF_A_CODE and any(part in _bare(code) for code in codes):
            return True
        plain = _plain(name)
        return bool(words) and all(word in plain for word in words)

    return matches


def _agents(text: str) -> list[Row]:
    matches = _matcher(text)
    register = Agent.objects.order_by("name").values_list("pk", "name", "eic", "vat_id", "status")
    found = [each for each in register if matches(*each[1:4])][:MOST_READ]
    return [
        Row(name, reverse("staff:agent", args=[pk]), joined(eic, vat_id, Agent.Status(status).label))
        for pk, name, eic, vat_id, status in found
    ]


def _intermediaries(text: str) -> list[Row]:
    matches = _matcher(text)
    # One that is an agent as well is found as an agent.
    companies = Intermediary.objects.filter(agent=None).order_by("name")
    return [Row(each.name, page_of(each), each.eic) for each in companies if matches(each.name, each.eic)]


def _orders(text: str) -> list[Row]:
    orders = Order.objects.select_related("agent", "contract")
    found = list(orders.filter(pk=int(text))) if re.fullmatch(r"[0-9]{1,18}", text) else []
    # Naming every agent lets the index on (agent, ref) serve: one on `ref` alone would slow order entry.
    agent_ids = list(Agent.objects.values_list("pk", flat=True))
    found += [each for each in orders.filter(agent__in=agent_ids, ref=text)[:MOST_READ] if each not in found]
    return [
        Row(
            joined(each, each.agent.name, each.get_side_display(), terms_of(each)), page_of(each), when(each.entered_at)
        )
        for each in found
    ]


def _trades(text: str) -> list[Row]:
    found = Trade.objects.filter(reference__in={text, text.upper()}).select_related("contract")
    return [Row(joined(each, terms_of(each)), page_of(each), when(each.time)) for each in found]


def _invoices(text: str) -> list[Row]:
    found = Invoice.objects.filter(number__in={text, text.upper()}).select_related("agent")
    return [
        Row(joined(each, each.agent.name, euros(each.total)), page_of(each), when(each.issue_date)) for each in found
    ]


def _pages(menu: Menu, text: str) -> list[Row]:
    matches = _matcher(text)
    offered = ((job, page) for job, pages in menu.pages.items() for page in pages)
    return [Row(page.title, page.link, job.title) for job, page in offered if matches(str(page.title))]


FINDERS: list[tuple[StrOrPromise, str, Callable[[str], list[Row]]]] = [
    (gettext_lazy("Agents"), "agents.view_agent", _agents),
    (gettext_lazy("Representatives, brokers"), "agents.view_intermediary", _intermediaries),
    (gettext_lazy("Orders"), "trading.view_order", _orders),
    (gettext_lazy("Trades"), "trading.view_trade", _trades),
    (gettext_lazy("Invoices"), "invoicing.view_invoice", _invoices),
]
