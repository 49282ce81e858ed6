"""Filling a test instance with the demo market, or carrying on with the one that is there."""

import random
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

from common import audit, clock, clock_moves, four_eyes
from common.locking import back_office_transaction
from common.models import AuditEntry
from invoicing.models import Invoice
from mibgas_site import timetable
from mibgas_site.demo import (
    authorisations,
    cast,
    ccp,
    collection,
    credit,
    disqualification,
    end_of_day,
    example_limits,
    fee_review,
    further_segments,
    guarantees,
    history,
    notifications,
    position_reports,
    public_site,
    real_results,
    remit_register,
    transparency,
    voice,
)
from mibgas_site.demo.traders import Traders
from products.switching.running import running_segments
from products.venues import all_segments
from trading.models import Session

SEEDED = "demo.seeded"
TIME_TO_LOOK_AROUND = timedelta(minutes=45)

Report = Callable[[str], None]


@back_office_transaction()
def set_up(at: datetime | None, results: Path | None, *, quiet: bool, report: Report) -> None:
    """One transaction, so a demo that is interrupted is begun afresh and is never half there."""
    if results:
        report(f"Reading {results.name}.")
        report(real_results.load(results))
    if AuditEntry.objects.filter(action=SEEDED).exists():
        _carry_on(at, report)
        return
    if Session.objects.exists() or Invoice.objects.exists():
        report("This instance has a past of its own, so the demo adds its agents but no history.")
        _carry_on(at, report)
        cast.admit_agents(clock.today(), running_segments())
        guarantees.seed(clock.now())
    else:
        _begin(at or timetable.session_under_way(clock.now(), TIME_TO_LOOK_AROUND), quiet, report)
    cast.add_applicant()
    # A visitor is one clerk.
    four_eyes.switch(None, False)
    audit.record(None, SEEDED)


def _begin(start: datetime, quiet: bool, report: Report) -> None:
    since = history.first_day(start)
    with clock.held_at(clock.at(since)):
        agents = cast.admit_agents(since, all_segments())
        cast.set_example_fees(since)
        guarantees.seed(start)
        notifications.seed(start)
    prices = real_results.fair_prices(since, start.date())
    chance = random.Random(since.toordinal())
    everyone = Traders([agent.pk for agent in agents], prices, chance)
    simulated = None if quiet else Traders(cast.simulated_agent_ids(), prices, chance)
    history.make_history(start, everyone, simulated, report)
    transparency.seed(start)
    authorisations.seed(start)
    disqualification.seed(start)
    fee_review.seed(start)
    collection.seed(start)
    public_site.seed(start)
    report("Clearing the past days.")
    end_of_day.seed(start)
    ccp.seed(start)
    if not quiet:
        credit.seed(start)
        position_reports.seed(start)
        with clock.held_at(start):
            voice.seed(start)
            credit.set_limits()
            example_limits.load_due()
            further_segments.set_variation_limits()
    remit_register.seed(start)
    clock_moves.start_at(start)


def _carry_on(at: datetime | None, report: Report) -> None:
    now = clock.now()
    wanted = at or timetable.session_under_way(now)
    if wanted > now:
        clock_moves.move_to(None, wanted)
    elif at:
        report(f"The market clock is at {now:%Y-%m-%d %H:%M} and never moves back. To begin again, use a new folder.")
