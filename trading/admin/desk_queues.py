"""The work that waits for staff, as the desk counts and links it."""

from typing import Any, NamedTuple

from django.apps import apps
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.models import User


class Queue(NamedTuple):
    title: StrOrPromise
    model: str
    # Picks the waiting records, both in a query and in the admin's list.
    waiting: dict[str, Any]

    def count_waiting(self) -> int:
        return apps.get_model("trading", self.model).objects.filter(**self.waiting).count()


QUEUES = [
    Queue(_("Claims and consultations"), "claim", {"status__exact": "open"}),
    Queue(_("Requests to widen limits"), "wideningrequest", {"status__exact": "pending"}),
    Queue(_("OTC trades to be confirmed"), "otcregistration", {"status__exact": "pending"}),
    Queue(_("Requests to listen"), "listeningrequest", {"status__exact": "pending"}),
]


def waiting_for(user: User) -> list[tuple[StrOrPromise, str, int]]:
    return [
        (
            queue.title,
            reverse(f"admin:trading_{queue.model}_changelist") + "?" + urlencode(queue.waiting),
            queue.count_waiting(),
        )
        for queue in QUEUES
        if user.has_perm(f"trading.view_{queue.model}")
    ]
