"""What the register, its users and the outbox hold."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy as _

from agents.models import Agent, AgentRole, ApiToken, Membership, Power
from agents.privacy.holdings import Holding, declare, delete_rows
from common import mail
from common.models import AuditEntry, OutboxMessage, PendingUpload, User


def _erase_users(people: QuerySet[User]) -> None:
    """The row stays, because orders and the audit trail name it by its id."""
    for person in people:
        person.username = f"erased-{get_random_string(12).lower()}"
        person.first_name = person.last_name = person.email = ""
        person.is_active, person.last_login = False, None
        person.set_unusable_password()
        person.save()


def _end_places(memberships: QuerySet[Membership]) -> None:
    memberships.update(roles=[])


def _without_invoices(agent: Agent) -> Q:
    """Those who get the invoices of no company need no mail to reset a password."""
    places = Membership.objects.filter(user__memberships__agent=agent)
    readers = [place.user_id for place in places if AgentRole.INVOICES in place.roles]
    return Q(memberships__agent=agent) & ~Q(pk__in=readers)


def _mail_to(agent: Agent) -> Q:
    """Not what went to an address that another company uses too."""
    addresses: set[Any] = {agent.email, agent.invoicing_email}
    addresses |= set(User.objects.filter(memberships__agent=agent).values_list("email", flat=True))
    others = Agent.objects.exclude(pk=agent.pk).filter(retention__erased_at=None)
    for shared in (
        others.values_list("email", flat=True),
        others.values_list("invoicing_email", flat=True),
        Membership.objects.exclude(agent=agent).values_list("user__email", flat=True),
    ):
        addresses -= set(shared)
    return Q(channel=mail.CHANNEL, destination__in=addresses - {""})


declare(
    Holding(_("Company"), Agent, lambda agent: Q(pk=agent.pk), in_use=["email", "invoicing_email"], context=["name"]),
    Holding(
        _("Users"),
        User,
        "memberships__agent",
        "pk",
        blocked=["first_name", "last_name"],
        in_use=["username", "email"],
        context=["date_joined", "last_login"],
        erase=_erase_users,
    ),
    Holding(_("Addresses of users who get no invoices"), User, _without_invoices, "pk", ["email"], internal=True),
    Holding(_("Roles"), Membership, "agent", "user", context=["user__username", "roles"], erase=_end_places),
    Holding(
        _("API tokens"),
        ApiToken,
        "membership__agent",
        "membership__user",
        in_use=["name"],
        context=["membership__user__username", "issued_at", "expires_at", "revoked_at"],
    ),
    Holding(_("Powers of attorney"), Power, "agent", context=["intermediary__name", "valid_from"], document="document"),
    Holding(_("Actions"), AuditEntry, person="user", context=["at", "action"]),
    Holding(_("Uploads"), PendingUpload, "user__memberships__agent", "user", internal=True, erase=delete_rows),
    Holding(
        _("Mail"),
        OutboxMessage,
        _mail_to,
        context=["created_at", "destination", "subject"],
        internal=True,
        erase=delete_rows,
    ),
)
