import csv
from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from agents.models import Agent
from common.models import Alert
from products.calendars import named_calendar
from reporting.transparency import pending, trades
from reporting.transparency.models import TradePublication
from tests.factories import make_staff, market_time
from tests.reporting.transparency.conftest import HOURS, ILLIQUID, LIQUID, assess
from trading.disclosure.schedule import deferred_until
from trading.error_trades import corrections
from trading.models import DailyPrice
from trading.trade_cancellation import cancel_trades


def published(client):
    rows = client.get("/api/v1/public/trades/").json()["results"]
    return [(row["price"], row["quantity"], row["flags"]) for row in rows]


def day_figures():
    prices = DailyPrice.objects.latest_versions().filter(day="2026-11-03", contract__code=LIQUID)
    return [(each.reference, each.maximum, each.volume_mwh) for each in prices]


def test_a_trade_is_public_after_15_minutes_and_only_once(market, client):
    market.trade(5, "50")
    market.run("2026-11-03 10:14:59")
    assert published(client) == []
    market.run("2026-11-03 10:15")
    market.run("2026-11-03 10:16")
    assert published(client) == [("50.00", 5, "")]
    [row] = csv.DictReader(client.get("/transparency/trades.csv").getvalue().decode().splitlines())
    assert (row["product"], row["traded_at"]) == (LIQUID, "2026-11-03T10:00:00+01:00")
    assert (row["volume_mwh"], row["notional"]) == ("3360", "168000.00")
    assert row["code"] in client.get("/transparency/").text
    assert client.get(f"/api/v1/public/trades/?after={row['id']}").json()["results"] == []
    assert not Alert.objects.exists()
    with pytest.raises(DatabaseError), transaction.atomic():
        TradePublication.objects.update(quantity=6)


@pytest.mark.parametrize(
    ("way", "quantity", "terms", "flag"),
    [
        ("trade", 20, {}, ""),
        ("trade", 21, {}, "SIZE"),
        ("trade", 79, {}, "SIZE"),
        ("trade", 80, {}, "LRGS"),
        ("trade", 1, {"product": ILLIQUID}, "ILQD"),
        ("voice_trade", 79, {}, ""),
        ("voice_trade", 79, {"own_account": True}, "SIZE"),
        ("voice_trade", 80, {}, "LRGS"),
    ],
)
def test_the_grounds_for_a_deferral(market, way, quantity, terms, flag):
    trade = getattr(market, way)(quantity, "50", **terms)
    market.run("2026-11-03 10:15")
    assert (trade.disclosure.deferral, TradePublication.objects.count()) == (flag, 0 if flag else 1)


def test_a_deferred_trade_shows_its_price_on_d_plus_2_and_its_volume_after_four_weeks(market, client):
    market.trade(100, "51")
    market.run("2026-11-05 18:44:59")
    assert published(client) == []
    market.run("2026-11-05 18:45")
    assert published(client) == [("51.00", None, "LRGS VOLO")]
    market.run("2026-12-02 08:44:59")
    assert len(published(client)) == 1
    market.run("2026-12-02 08:45")
    assert published(client)[1:] == [("51.00", 100, "LRGS FULV")]
    assert TradePublication.objects.values("code").distinct().count() == 1
    assert not Alert.objects.filter(key__startswith="late-trades").exists()
    for day in ("2026-11-03", "2026-12-02"):
        assert "67200" in client.get(f"/transparency/?day={day}").text


@pytest.mark.parametrize(
    ("day", "price", "volume"),
    [
        (date(2026, 11, 6), "2026-11-10 18:45", "2026-12-07 08:45"),
        (date(2026, 11, 26), "2026-11-30 18:45", "2026-12-28 08:45"),
        # Over Easter and the change to summer time.
        (date(2027, 3, 25), "2027-03-31 18:45", "2027-04-23 08:45"),
    ],
)
def test_deferrals_count_business_days(db, day, price, volume):
    assert deferred_until(named_calendar("cimd"), day) == (market_time(price), market_time(volume))


def test_thresholds_entered_after_a_trade_do_not_judge_it(market, client):
    market.trade(100, "51")
    market.set_clock("2026-11-03 10:01")
    assess(pre_trade_lis=500, post_trade_lis=500, ssti=500)
    market.trade(100, "52")
    market.run("2026-11-03 10:16")
    assert published(client) == [("52.00", 100, "")]


def test_after_downtime_everything_is_published_in_order_and_supervision_is_told(market, client):
    market.trade(100, "51")
    market.trade(5, "50")
    market.run("2026-12-03 12:00")
    assert published(client) == [("50.00", 5, ""), ("51.00", None, "LRGS VOLO"), ("51.00", 100, "LRGS FULV")]
    alert = Alert.objects.get(key__startswith="late-trades")
    assert (alert.role, "2026-11-03 10:16" in alert.text) == ("supervision", True)
    client.force_login(make_staff("supervision"))
    assert client.get(alert.link).context["cl"].result_count == 3


def test_two_workers_that_find_the_same_trade_publish_it_once(market, monkeypatch):
    market.trade(5, "50")
    market.run("2026-11-03 10:01")
    found = pending.owed()
    market.run("2026-11-03 10:15")
    monkeypatch.setattr(pending, "owed", lambda until: found)
    trades.publish_due()
    assert (len(found), TradePublication.objects.count()) == (1, 1)


def test_a_cancellation_is_flagged_15_minutes_later(market, client):
    trade = market.trade(5, "50")
    market.run("2026-11-03 18:45")
    cancel_trades(None, [trade], "Wrong price")
    market.run("2026-11-03 18:59:59")
    assert (published(client), day_figures()) == ([("50.00", 5, "")], [(50, 50, 5 * HOURS)])
    market.run("2026-11-03 19:00")
    assert (published(client)[1:], day_figures()) == ([("50.00", 5, "CANC")], [(None, None, 0)])


def test_a_cancelled_deferred_trade_waits_its_turn_and_never_shows_its_volume(market, client):
    cancel_trades(None, [market.trade(100, "51")], "Wrong price")
    market.run("2026-11-05 18:44")
    assert published(client) == []
    market.run("2026-12-03 12:00")
    assert published(client) == [("51.00", None, "LRGS VOLO"), ("51.00", None, "LRGS VOLO CANC")]
    assert (day_figures(), pending.owed()) == ([(None, None, 0)], [])


def test_daily_figures_wait_15_minutes_and_take_a_deferred_trade_in_with_its_volume(market):
    market.trade(10, "50")
    market.voice_trade(90, "60")
    market.run("2026-11-03 18:44:59")
    assert day_figures() == []
    market.run("2026-11-03 18:45")
    market.run("2026-12-02 08:44")
    assert day_figures() == [(50, 50, 10 * HOURS)]
    market.run("2026-12-02 08:45")
    assert day_figures() == [(Decimal(59), 60, 100 * HOURS)]


def test_staff_see_what_is_pending_and_what_is_overdue(market, client):
    trade = market.trade(100, "51")
    market.run("2026-11-03 10:01")
    client.force_login(make_staff("supervision"))
    page = client.get("/admin/reporting/tradepublication/pending/").text
    assert all(text in page for text in (trade.reference, "5 Nov 19:00", "2 Dec 09:00", "Large in scale"))
    assert "Overdue" not in page
    market.set_clock("2026-11-05 19:00")
    assert client.get("/admin/reporting/tradepublication/pending/").text.count("Overdue") == 1


@pytest.mark.parametrize(
    "path",
    [
        "/transparency/?day=soon",
        "/transparency/quotes.csv?day=9999-12-31",
        "/api/v1/public/trades/?day=soon",
        "/api/v1/public/quotes/?after=x",
    ],
)
def test_a_bad_query_is_refused(market, client, path):
    assert client.get(path).status_code == 400


def test_a_corrected_participant_keeps_the_code_and_the_deferral(market, client):
    trade = market.voice_trade(60, "51", own_account=True)
    market.order("buy", 1, "40")
    market.set_clock("2026-11-03 10:10")
    right = Agent.objects.get(pk=market.cruz.agent_id)
    correction = corrections.report(make_staff("operations"), trade, "Misheard the name", buyer=right)
    corrections.authorise(make_staff("supervision"), correction)
    market.run("2026-11-05 18:44")
    assert published(client) == []
    market.run("2026-12-02 08:45")
    assert published(client) == [
        ("51.00", None, "SIZE VOLO"),
        ("51.00", None, "SIZE VOLO CANC"),
        ("51.00", None, "SIZE VOLO AMND"),
        ("51.00", 60, "SIZE FULV AMND"),
    ]
    assert TradePublication.objects.values("code").distinct().count() == 1
    assert day_figures() == [(51, 51, 60 * HOURS)]
