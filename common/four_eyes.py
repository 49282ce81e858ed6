"""Operations that one member of staff proposes and a second approves."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.db.models.functions import Cast
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.mail import send_mail, site_link
from common.models import Approval, Instance, User


@dataclass(frozen=True)
class Guarded:
    """`run(user, subject, **parameters)`. Parameters are stored as JSON, so a date always arrives as text."""

    action: str
    permission: str
    run: Callable[..., object]

    def __call__(self, user: User | None, subject: Any, /, **parameters: Any) -> Any:
        return self.run(user, subject, **parameters)

    def submit(self, user: User | None, subject: models.Model, summary: str, /, **parameters: Any) -> bool:
        """True if it has run. False if it now waits for a second person."""
        parameters = json.loads(json.dumps(parameters, cls=DjangoJSONEncoder))
        with back_office_transaction():
            if user is None or not is_on():
                self.run(user, subject, **parameters)
                return True
            self._propose(user, subject, summary, parameters)
        return False

    def waiting_for(self, subject: models.Model) -> models.QuerySet[Approval]:
        return waiting().filter(action=self.action, subject_type=subject._meta.label_lower, subject_id=subject.pk)

    def _propose(self, user: User, subject: models.Model, summary: str, parameters: dict[str, Any]) -> None:
        if any(earlier.parameters == parameters for earlier in self.waiting_for(subject)):
            raise Refused("already_proposed", _("This is already waiting for a second person's approval."))
        # Tried and undone, so that the proposer hears of a refusal now.
        with transaction.atomic():
            self.run(user, type(subject)._base_manager.get(pk=subject.pk), **parameters)
            transaction.set_rollback(True)
        approval = Approval.objects.create(
            action=self.action,
            subject_type=subject._meta.label_lower,
            subject_id=subject.pk,
            parameters=parameters,
            summary=summary,
            proposed_by=user,
            proposed_at=clock.now(),
        )
        audit.record(user, "approval.proposed", subject, approval=approval.pk, operation=self.action)
        link = site_link(reverse("admin:common_approval_change", args=[approval.pk]))
        for colleague in User.objects.filter(is_staff=True).exclude(pk=user.pk):
            if colleague.has_perm(self.permission):
                with translation.override(colleague.spoken_language):
                    send_mail(colleague.email, _("A proposal waits for your approval"), f"{link}\n")


_operations: dict[str, Guarded] = {}


def guarded(action: str, *, permission: str) -> Callable[[Callable[..., object]], Guarded]:
    """The admin must import the operation's module, so that it is known when someone approves."""

    def register(run: Callable[..., object]) -> Guarded:
        _operations[action] = Guarded(action, permission, run)
        return _operations[action]

    return register


def is_on() -> bool:
    return Instance.objects.get().four_eyes


@back_office_transaction()
def switch(user: User | None, on: bool) -> None:
    if Instance.objects.exclude(four_eyes=on).update(four_eyes=on):
        audit.record(user, "four_eyes.switched", on=on)


def waiting() -> models.QuerySet[Approval]:
    return Approval.objects.filter(status=Approval.Status.WAITING)


def is_proposed(model: type[models.Model]) -> models.Exists:
    """For a query of `model`: whether a proposal about the record waits."""
    own_id = Cast(models.OuterRef("pk"), models.CharField())
    return models.Exists(waiting().filter(subject_type=model._meta.label_lower, subject_id=own_id))


def may_decide(user: User, approval: Approval) -> bool:
    return user.has_perm(_operations[approval.action].permission)


def subject_of(approval: Approval) -> models.Model:
    return apps.get_model(approval.subject_type)._base_manager.get(pk=approval.subject_id)


@back_office_transaction()
def approve(user: User, approval: Approval) -> None:
    """Runs the operation, with all its checks, as things now stand."""
    if user.pk == approval.proposed_by_id:
        raise Refused("own_proposal", _("You proposed this, so someone else must approve it."), status=403)
    _decide(user, approval, Approval.Status.APPROVED)
    _operations[approval.action](user, subject_of(approval), **approval.parameters)


@back_office_transaction()
def decline(user: User, approval: Approval, reason: str) -> None:
    """The proposer may take a proposal back in this way."""
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    _decide(user, approval, Approval.Status.DECLINED, reason)


def _decide(user: User, approval: Approval, status: str, reason: str = "") -> None:
    if not may_decide(user, approval):
        raise Refused("permission_denied", _("You lack the permission for the proposed operation."), status=403)
    if (
        not waiting()
        .filter(pk=approval.pk)
        .update(status=status, decided_by=user, decided_at=clock.now(), reason=reason)
    ):
        raise Refused("already_decided", _("This proposal has been decided already."))
    details = {"approval": approval.pk, "operation": approval.action, "proposed_by": approval.proposed_by_id}
    audit.record(user, f"approval.{status}", subject_of(approval), **details)
