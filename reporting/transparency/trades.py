"""Publishes the trades that are due."""

import secrets
from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext_noop

from common import clock
from common.alerts import alert
from common.locking import back_office_transaction
from common.roles import StaffRole
from reporting.transparency import pending
from reporting.transparency.models import TradePublication
from trading.disclosure.schedule import judge_new_trades
from trading.models import Session

# Publications in one transaction. Few, because on SQLite order entry waits for it.
ROUND = 100
LATE = gettext_noop("Trades were published after their deadline, the first of which was %(deadline)s.")


def publish_due() -> None:
    judge_new_trades()
    due = pending.owed(clock.now())
    for first in range(0, len(due), ROUND):
        # The lock makes rows commit in the order of their ids, which programs follow.
        with back_office_transaction():
            now = clock.now()
            made = [_publish(step, now) for step in due[first : first + ROUND]]
            if missed := [each.deadline for each in made if each and each.deadline <= now]:
                _warn(min(missed), now)


def _publish(step: pending.Owed, now: datetime) -> TradePublication | None:
    trade = step.disclosure.trade
    if TradePublication.objects.filter(trade=trade, kind=step.kind).exists():
        return None
    if step.with_volume:
        Session.objects.filter(contract_id=trade.contract_id, day=trade.day).update(prices_due=True)
    # A correction keeps the code of the trade that it replaces.
    earlier = TradePublication.objects.filter(trade__in=[trade.pk, step.disclosure.replaces_id or trade.pk])
    return TradePublication.objects.create(
        trade=trade,
        kind=step.kind,
        code=earlier.values_list("code", flat=True).first() or secrets.token_hex(8).upper(),
        contract_id=trade.contract_id,
        day=trade.day,
        traded_at=trade.time,
        price=trade.price,
        quantity=trade.quantity if step.with_volume else None,
        volume_mwh=trade.volume_mwh if step.with_volume else None,
        flags=step.flags,
        deadline=step.deadline,
        published_at=now,
    )


def _warn(deadline: datetime, now: datetime) -> None:
    """Once an hour at most, however many there are."""
    alert(
        StaffRole.SUPERVISION,
        f"late-trades:{now:%Y-%m-%dT%H}",
        LATE,
        reverse("admin:reporting_tradepublication_changelist") + "?timing=late",
        deadline=deadline,
    )
