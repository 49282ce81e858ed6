"""Publishes the history's OTF trades, each at its own time, so that none counts as late."""

from datetime import datetime

from common import clock
from reporting.transparency import pending, trades
from trading.disclosure.schedule import judge_new_trades


def seed(start: datetime) -> None:
    with clock.held_at(start):
        judge_new_trades()
    for moment in sorted({step.due_at for step in pending.owed(start)}):
        with clock.held_at(moment):
            trades.publish_due()
