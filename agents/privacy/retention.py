"""Blocking moves personal data out of the working tables, so that no page, file or mail can use it by oversight."""

from datetime import date, timedelta

from django.apps import apps
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from agents.models import Agent
from agents.privacy.holdings import all_holdings
from agents.privacy.models import Retention
from common import audit, clock, documents, mail
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import OutboxMessage, User

YEARS = 5
ENDED = [Agent.Status.REFUSED, Agent.Status.WITHDRAWN]


def years_after(day: date, years: int) -> date:
    """29 February gives 1 March: never a day too soon."""
    return date(day.year + years, day.month, 1) + timedelta(days=day.day - 1)


def to_block() -> QuerySet[Agent]:
    return Agent.objects.filter(status__in=ENDED, retention__isnull=True)


def to_restore() -> QuerySet[Agent]:
    return Agent.objects.exclude(status__in=ENDED).filter(retention__isnull=False)


def to_erase() -> QuerySet[Agent]:
    return Agent.objects.filter(status__in=ENDED, retention__erase_on__lte=clock.today(), retention__erased_at=None)


@back_office_transaction()
def block(agent_id: int) -> None:
    if (agent := to_block().filter(pk=agent_id).first()) is None:
        return
    left_on = agent.segments.aggregate(last=Max("withdrawn_on"))["last"]
    ended_on = left_on if left_on and agent.status == Agent.Status.WITHDRAWN else clock.today()
    retention = Retention.objects.create(agent=agent, ended_on=ended_on, erase_on=years_after(ended_on, YEARS))
    for holding, rows in [(each, each.ending_with(agent)) for each in all_holdings()]:
        holding.documents(rows).update(blocked=True)
        if holding.blocked:
            kept = retention.blocked.setdefault(holding.model._meta.label_lower, {})
            for values in rows.values("pk", *holding.blocked):
                kept.setdefault(str(values.pop("pk")), {}).update(values)
            rows.update(**{name: holding.empty(name) for name in holding.blocked})
    retention.save()
    audit.record(None, "personal_data.blocked", agent, erase_on=retention.erase_on)


@back_office_transaction()
def restore(agent_id: int) -> None:
    """The company has come back. What it has given anew is not overwritten."""
    if (agent := to_restore().filter(pk=agent_id).first()) is None:
        return
    retention = Retention.objects.get(agent=agent)
    for label, kept in retention.blocked.items():
        for row in apps.get_model(label)._base_manager.filter(pk__in=list(kept)):
            values = {name: value for name, value in kept[str(row.pk)].items() if not getattr(row, name)}
            type(row)._base_manager.filter(pk=row.pk).update(**values)
    for holding in all_holdings():
        holding.documents(holding.of_agent(agent)).update(blocked=False)
    retention.delete()
    audit.record(None, "personal_data.unblocked", agent)


@back_office_transaction()
def erase(agent_id: int) -> None:
    if (agent := to_erase().filter(pk=agent_id).first()) is None:
        return
    for holding, rows in [(each, each.ending_with(agent)) for each in all_holdings()]:
        for document in holding.documents(rows):
            documents.destroy(document)
        if holding.erase:
            holding.erase(rows)
        elif names := [*holding.blocked, *holding.in_use]:
            rows.update(**{name: holding.empty(name) for name in names})
    Retention.objects.filter(agent=agent).update(blocked={}, postponed_for="", erased_at=clock.now())
    audit.record(None, "personal_data.erased", agent)


@back_office_transaction()
def postpone(user: User | None, retention: Retention, erase_on: date, case: str) -> None:
    """While a claim or proceedings keep a liability alive. It can be brought forward again, down to the five years."""
    retention.refresh_from_db()
    if retention.erased_at:
        raise Refused("already_erased", _("This data has been erased already."), status=409)
    if erase_on < (earliest := years_after(retention.ended_on, YEARS)):
        raise BadFields({"erase_on": _("The data is kept until %s at least.") % earliest})
    if not case.strip():
        raise BadFields({"case": _("Name the claim or the proceedings.")})
    retention.erase_on, retention.postponed_for = erase_on, case.strip()
    retention.save(update_fields=["erase_on", "postponed_for"])
    audit.record(user, "personal_data.erasure_postponed", retention.agent, erase_on=erase_on)


def forget_old_mail() -> None:
    """Whoever it went to: an address may no longer be in any record that leads to its company."""
    before = clock.at(years_after(timezone.localdate(), -YEARS))
    old = OutboxMessage.objects.filter(channel=mail.CHANNEL, created_at__lt=before, next_attempt_at=None)
    old.exclude(destination="").update(destination="", subject="", body=b"", last_error="")
