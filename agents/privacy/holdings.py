"""Where personal data is held. Each feature declares its own in a `personal_data` module."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models import Q, QuerySet
from django_stubs_ext import StrOrPromise

from agents.models import Agent, Membership
from agents.privacy.models import Retention
from common import features
from common.models import Document, User


@dataclass(frozen=True)
class Holding:
    title: StrOrPromise
    model: type[models.Model]
    # The lookup from a row to its agent, or a function that gives the condition.
    agent: str | Callable[[Agent], Q] = ""
    # The lookup from a row to the user whom it is about. Such a row is kept while another company needs the user.
    person: str = ""
    # Text or JSON fields that are taken out of the row when the relationship ends.
    blocked: Sequence[str] = ()
    # Fields that stay until the erasure, because the company can still get its invoices.
    in_use: Sequence[str] = ()
    # Exported with the above, and never changed.
    context: Sequence[str] = ()
    # The name of a foreign key to a `Document`.
    document: str = ""
    # In the staff's exports only.
    internal: bool = False
    # In place of emptying the fields.
    erase: Callable[[QuerySet[Any]], object] | None = None

    def of_agent(self, agent: Agent) -> QuerySet[Any]:
        if not self.agent:
            return self.model._base_manager.none()
        return self._rows(Q(**{self.agent: agent}) if isinstance(self.agent, str) else self.agent(agent))

    def of_person(self, person: User) -> QuerySet[Any]:
        return self._rows(Q(**{self.person: person.pk})) if self.person else self.model._base_manager.none()

    def ending_with(self, agent: Agent) -> QuerySet[Any]:
        """The rows that are blocked and erased with this agent. The choice is fixed, whatever is emptied next."""
        rows = self.of_agent(agent)
        if self.person:
            rows = rows.filter(**{f"{self.person}__in": people_ending_with(agent)})
        return self._rows(Q(pk__in=list(rows.values_list("pk", flat=True))))

    def documents(self, rows: QuerySet[Any]) -> QuerySet[Document]:
        return Document.objects.filter(pk__in=rows.values(self.document)) if self.document else Document.objects.none()

    def empty(self, name: str) -> Any:
        field: Any = self.model._meta.get_field(name)
        return field.get_default()

    def _rows(self, condition: Q) -> QuerySet[Any]:
        return self.model._base_manager.filter(condition).order_by("pk")


_holdings: list[Holding] = []


def declare(*holdings: Holding) -> None:
    _holdings.extend(holdings)


def all_holdings() -> list[Holding]:
    features.load("personal_data")
    return _holdings


def delete_rows(rows: QuerySet[Any]) -> None:
    rows.delete()


def people_ending_with(agent: Agent) -> list[int]:
    """Its users, but for staff and those with a place in a company whose relationship goes on or ended later."""
    ended_earlier = Retention.objects.filter(pk__lt=Retention.objects.get(agent=agent).pk)
    elsewhere = Membership.objects.exclude(agent=agent).exclude(agent__in=ended_earlier.values("agent"))
    people = User.objects.filter(memberships__agent=agent, is_staff=False, is_superuser=False)
    return list(people.exclude(pk__in=elsewhere.values("user")).values_list("pk", flat=True))
