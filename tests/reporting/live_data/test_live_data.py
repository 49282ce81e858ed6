import re
from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from common.models import AuditEntry
from reporting.live_data.models import LiveSubscription
from reporting.live_data.subscriptions import subscribe
from tests.factories import make_staff
from tests.reporting.transparency.conftest import HOURS, ILLIQUID, LIQUID, market  # noqa: F401
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.usefixtures("market")

QUOTES, TRADES = "/api/v1/live/quotes/", "/api/v1/live/trades/"
GRANT = {"company": "Example Data, S.L.", "agreement": "LD-1", "last_day": date(2026, 11, 30)}


def holder_of(token):
    return Client(headers={"Authorization": f"Token {token}"})


@pytest.fixture
def subscriber():
    return holder_of(subscribe(None, **GRANT))


def test_a_subscriber_sees_quotes_at_once_within_the_waivers(market, subscriber, client):  # noqa: F811
    market.order("sell", 5, "51")
    market.order("buy", 3, "49.5")
    market.order("sell", 51, "50.5")  # above LIS
    market.order("sell", 5, "70", ILLIQUID)
    answer = subscriber.get(QUOTES)
    sides = {"bids": [{"price": "49.50", "quantity": 3}], "asks": [{"price": "51.00", "quantity": 5}]}
    assert answer.json() == [{"venue": "cimd", "product": LIQUID, **sides}]
    assert answer["Cache-Control"] == "no-store"
    assert client.get("/api/v1/public/quotes/").json()["results"] == []
    market.run("2026-11-03 18:31")
    assert subscriber.get(QUOTES).json() == []


def test_a_subscriber_sees_trades_at_once_unless_they_are_deferred(market, subscriber):  # noqa: F811
    first = market.trade(5, 50)
    market.trade(21, 51)  # above the SSTI
    market.trade(1, 70, ILLIQUID)
    market.voice_trade(60, 52)  # for clients, so only LIS would defer it
    market.voice_trade(80, 53)
    at_once = subscriber.get(TRADES).json()
    assert sorted((row["price"], row["quantity"], row["volume_mwh"], row["cancelled"]) for row in at_once) == [
        ("50.00", 5, 5 * HOURS, False),
        ("52.00", 60, 60 * HOURS, False),
    ]
    cancel_trades(None, [first], "Wrong price")
    market.run("2026-11-04 09:00")
    assert subscriber.get(TRADES).json() == []
    later = subscriber.get(TRADES, {"day": "2026-11-03"}).json()
    assert later == [row | {"cancelled": row["quantity"] == 5} for row in at_once]


def test_a_bad_day_is_named(subscriber):
    answer = subscriber.get(TRADES, {"day": "yesterday"})
    assert (answer.status_code, "day" in answer.json()["detail"]) == (400, True)


def test_staff_grant_and_revoke_access(client):
    client.force_login(make_staff("operations"))
    page = client.post(reverse("admin:reporting_livesubscription_grant"), GRANT)
    token = re.search(r'id="secret"[^>]*>(\w+)<', page.text)[1]
    subscriber = holder_of(token)
    assert subscriber.get(QUOTES).status_code == 200
    assert subscriber.get("/api/v1/orders/").status_code == 401
    assert token not in str([*LiveSubscription.objects.values(), *AuditEntry.objects.values()])

    client.post(reverse("admin:reporting_livesubscription_revoke", args=[LiveSubscription.objects.get().pk]))
    assert subscriber.get(QUOTES).status_code == 401
    actions = AuditEntry.objects.filter(action__startswith="live_data").order_by("pk").values_list("action", flat=True)
    assert list(actions) == ["live_data.granted", "live_data.revoked"]


@pytest.mark.parametrize("last_day", ["2026-11-02", "2028-11-02"])
def test_a_grant_lasts_from_1_to_730_days(client, last_day):
    client.force_login(make_staff("operations"))
    page = client.post(reverse("admin:reporting_livesubscription_grant"), GRANT | {"last_day": last_day})
    assert "from 1 to 730 days" in page.text
    assert not LiveSubscription.objects.exists()


def test_access_ends_with_its_last_day(set_clock, subscriber):
    set_clock("2026-11-30 23:59")
    assert subscriber.get(TRADES).status_code == 200
    set_clock("2026-12-01 00:00")
    assert subscriber.get(TRADES).status_code == 401


def test_each_subscription_has_its_own_allowance(settings, subscriber):
    settings.PUBLIC_READS_PER_SECOND = 1
    other = holder_of(subscribe(None, **GRANT))
    assert 429 in [subscriber.get(TRADES).status_code for _ in range(30)]
    assert other.get(TRADES).status_code == 200
