from decimal import Decimal

import pytest

from common import jobs
from common.errors import Refused
from tests.factories import market_time
from tests.trading.conftest import MONTH
from trading import market_data, order_entry
from trading.models import Book, DailyPrice, JournalEntry, Session, Trade


def phases():
    return {summary.phase for summary in market_data.overview(None)}


def versions(day="2026-11-03"):
    return list(DailyPrice.objects.filter(contract__code=MONTH, day=day).order_by("version"))


def test_the_worker_takes_every_contract_through_the_day(db, set_clock):
    for time, phase in [("08:29", "UPC"), ("08:30", "AUC"), ("09:30", "MAT"), ("09:35", "CON"), ("18:00", "FIN")]:
        set_clock(f"2026-11-03 {time}")
        jobs.run_all()
        assert phases() == set(Book.objects.values_list("phase", flat=True)) == {phase}
    # 11 PVB, 13 TTF, 13 LPI and 4 TVB contracts have an order book.
    assert Session.objects.count() == DailyPrice.objects.filter(closed=True).count() == 41


def test_a_doubled_job_changes_nothing(db, set_clock):
    set_clock("2026-11-03 18:00")
    jobs.run_all()
    before = JournalEntry.objects.count(), DailyPrice.objects.count()
    jobs.run_all()
    assert (JournalEntry.objects.count(), DailyPrice.objects.count()) == before


def test_there_is_no_session_on_a_holiday(ana, set_clock):
    set_clock("2026-12-24 10:00")
    jobs.run_all()
    set_clock("2026-12-25 10:00")
    jobs.run_all()
    assert phases() == {"FIN"}
    assert not Session.objects.filter(day="2026-12-25").exists()
    with pytest.raises(Refused, match="not listed for trading on 2026-12-25"):
        ana.place("B 1@30")


def test_the_auction_price_comes_first_and_the_rest_at_the_close(ana, ben, set_clock):
    set_clock("2026-11-03 09:00")
    ana.place("B 100@31")
    ben.place("S 100@30.01")
    set_clock("2026-11-03 09:30")
    jobs.run_all()
    [early] = versions()
    assert (early.closed, early.auction, early.reference, early.volume_mwh) == (False, Decimal("30.51"), None, None)

    set_clock("2026-11-03 09:40")
    ana.place("B 60@30")
    ben.place("S 10@30")
    ben.place("S 10@31.50")
    set_clock("2026-11-03 18:00")
    jobs.run_all()
    _early, final = versions()
    names = ["reference", "auction", "last", "maximum", "minimum", "spread_percent", "volume_mwh"]
    # Reference: 3351 / 110. Last: 90 at 30.51 and 10 at 30. February has 28 days.
    expected = ["30.47", "30.51", "30.46", "30.51", "30", "5", "3080"]
    assert [getattr(final, name) for name in names] == [Decimal(figure) for figure in expected]


def test_a_worker_that_comes_days_late_gives_the_results_of_a_punctual_one(ana, ben, set_clock):
    set_clock("2026-11-03 09:00")
    ana.place("B 100@31")
    ben.place("S 100@30.01")
    set_clock("2026-11-05 12:00")
    jobs.run_all()
    assert Trade.objects.get().time == market_time("2026-11-03 09:30")
    assert versions()[-1].last == Decimal("30.51")
    assert versions("2026-11-04")[-1].volume_mwh == 0


def test_an_order_takes_the_due_steps_itself(ana, ben, cruz, set_clock):
    set_clock("2026-11-03 09:00")
    ana.place("B 10@31")
    ben.place("S 10@31")
    set_clock("2026-11-03 09:35")
    assert cruz.place("S 10@30").status == "open"
    assert Trade.objects.get().origin == "auction"


def test_the_steps_that_a_refused_order_took_are_kept(ana, ben, set_clock):
    set_clock("2026-11-03 09:00")
    order = ana.place("B 10@31")
    ben.place("S 10@31")
    set_clock("2026-11-03 09:30")
    with pytest.raises(Refused, match="being matched"):
        order_entry.cancel(ana.actor, order.pk)
    assert Trade.objects.count() == 1


def test_a_carried_order_ends_with_its_listing(ana, set_clock):
    set_clock("2026-12-30 10:00")
    order = ana.place("B 10@30", validity="carry")
    set_clock("2026-12-31 17:59")
    jobs.run_all()
    order.refresh_from_db()
    assert order.status == "open"
    set_clock("2026-12-31 18:00")
    jobs.run_all()
    order.refresh_from_db()
    assert (order.status, order.reason) == ("withdrawn", "listing_ended")
    assert Book.objects.get(pk=order.contract_id).next_step_at is None
