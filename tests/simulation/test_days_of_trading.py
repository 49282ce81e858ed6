"""Days of trading with crashes and retries end just as the same days without them.

`SIMULATION_SEEDS=7` runs one seed, and `SIMULATION_SEEDS=1-200` many.
"""

import io
import os
from collections import Counter
from datetime import date

import pytest
from django.core.management import call_command
from django.db import transaction

from common import jobs
from invoicing.models import BilledSide, InvoiceLine
from invoicing.monthly_run import issue_month
from tests.invoicing.builders import fee
from tests.simulation.runs import CalmRun, TroubledRun
from tests.simulation.script import AGENTS, TYPES, script
from tests.trading.conftest import Trader
from trading.models import DailyPrice, Order, Session, Trade

NOVEMBER = date(2026, 11, 1)


def seeds():
    first, _, last = os.environ.get("SIMULATION_SEEDS", "1").partition("-")
    return range(int(first), int(last or first) + 1)


def results():
    """By codes and references, since a database may number the contracts of two runs differently."""
    orders = ("ref", "status", "reason", "price", "quantity", "visible", "filled", "priority", "entered_at")
    trades = ("contract__code", "time", "day", "origin", "price", "quantity", "buy_order__ref", "sell_order__ref")
    prices = ("closed", "reference", "auction", "last", "maximum", "minimum", "spread_percent", "volume_mwh")
    by_session = ("contract__code", "day")
    return {
        "orders": list(Order.objects.order_by("ref").values_list(*orders)),
        "trades": list(Trade.objects.order_by("contract__code", "id").values_list(*trades)),
        "sessions": list(Session.objects.order_by(*by_session).values_list(*by_session, "closed_at", "quotes")),
        "prices": list(DailyPrice.objects.latest_versions().order_by(*by_session).values_list(*by_session, *prices)),
    }


def play(run, actions):
    for action in actions:
        run.play(action)
    jobs.run_all()
    return {"answers": run.answers, **results()}


def assert_november_bills_each_side_once():
    issue_month(NOVEMBER, None)
    issue_month(NOVEMBER, None)
    trades = Trade.objects.filter(day__month=11)
    sides = sorted((trade.pk, is_purchase) for trade in trades for is_purchase in (False, True))
    assert sorted(BilledSide.objects.values_list("trade", "is_purchase")) == sides
    traded, billed = Counter(), Counter()
    for trade in trades:
        traded.update({trade.buyer_id: trade.volume_mwh, trade.seller_id: trade.volume_mwh})
    for agent_id, mwh in InvoiceLine.objects.filter(kind="trading").values_list("invoice__agent", "quantity"):
        billed[agent_id] += mwh
    assert billed == traded


@pytest.mark.parametrize("seed", seeds())
def test_troubles_change_no_result(seed, db, set_clock, monkeypatch):
    print(f"To run this again: SIMULATION_SEEDS={seed} pytest tests/simulation")  # noqa: T201 (shown on failure)
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    set_clock("2026-11-27 00:00")
    actors = [Trader(f"Agent {number}").actor for number in range(AGENTS)]
    fee("trading", "0.01")
    jobs.run_all()
    actions = list(script(seed))

    set_clock("2026-12-01 23:00")
    with transaction.atomic():
        expected = play(CalmRun(actors), actions)
        transaction.set_rollback(True)
    troubled = TroubledRun(actors, seed, monkeypatch)
    for name, found in play(troubled, actions).items():
        assert found == expected[name], name

    assert {"failed commit", "crash among the writes", "lost answer", "restart", "skipped job"} <= {*troubled.troubles}
    assert set(Order.objects.values_list("type", flat=True)) == set(TYPES)
    assert set(Trade.objects.values_list("origin", flat=True)) == {"auction", "continuous"}
    assert_november_bills_each_side_once()
    call_command("audit", stdout=io.StringIO())
