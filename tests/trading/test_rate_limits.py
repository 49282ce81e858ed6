from types import SimpleNamespace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from agents import rate_limits
from common.models import AuditEntry
from common.token_buckets import LocalBuckets, RedisBuckets
from tests.factories import api_client_for, make_agent_user, make_staff
from tests.system import servers
from tests.trading.conftest import MONTH
from trading.models import Order

pytestmark = pytest.mark.usefixtures("continuous")

ORDERS = "/api/v1/orders/"
SALE = {"product": MONTH, "side": "sell", "quantity": 10, "price": "30.10"}


@pytest.fixture(autouse=True)
def timer(monkeypatch, settings):
    """One order and one read a second, so ten of each at once, on a timer that the test moves."""
    settings.ORDERS_PER_SECOND = settings.READS_PER_SECOND = 1
    timer = SimpleNamespace(seconds=0)
    buckets = LocalBuckets(lambda: timer.seconds)
    monkeypatch.setattr(rate_limits, "buckets", lambda: buckets)
    return timer


def batch(trader, size):
    return trader.api.post(f"{ORDERS}batch/", {"orders": [SALE] * size})


def test_a_batch_counts_as_its_orders_and_retry_after_is_enough(ana, ben, timer):
    assert batch(ana, 8).status_code == 200
    refused = batch(ana, 5)
    assert (refused.status_code, refused.json()["code"], refused["Retry-After"]) == (429, "rate_limited", "3")
    assert Order.objects.count() == 8
    timer.seconds += 3
    assert batch(ana, 5).status_code == 200

    colleague = api_client_for(make_agent_user(ana.agent), ana.agent)
    assert colleague.post(ORDERS, SALE).status_code == 429
    assert ana.api.patch(f"{ORDERS}{Order.objects.first().pk}/", {"quantity": 5}).status_code == 429
    assert (ana.api.get(ORDERS).status_code, ben.api.post(ORDERS, SALE).status_code) == (200, 201)


def test_a_batch_larger_than_the_burst_goes_in_and_is_paid_for_afterwards(ana):
    assert batch(ana, 30).status_code == 200
    assert ana.api.post(ORDERS, SALE)["Retry-After"] == "21"


def test_getting_out_of_the_market_is_never_throttled(ana):
    officer = api_client_for(make_agent_user(ana.agent, "risk_officer"), ana.agent)
    batch(ana, 10)
    assert [ana.api.get(ORDERS).status_code for _ in range(11)] == [200] * 10 + [429]
    assert ana.api.delete(f"{ORDERS}{Order.objects.first().pk}/").json()["status"] == "cancelled"
    assert len(ana.api.post(f"{ORDERS}cancel-all/").json()["cancelled"]) == 9
    assert officer.post("/api/v1/kill-switch/").json()["pulled"]
    assert officer.get("/api/v1/kill-switch/").json()["pulled"]


def test_staff_give_an_agent_its_own_limit_which_acts_at_once(ana, client):
    batch(ana, 10)
    form = {"agent": ana.agent.pk, "orders_per_second": 2}
    client.force_login(make_staff("finance"))
    assert client.post("/admin/agents/ratelimit/add/", form).status_code == 403
    client.force_login(make_staff("operations"))
    assert "1 (the default)" in client.post("/admin/agents/ratelimit/add/", form, follow=True).text
    assert [batch(ana, 20).status_code, batch(ana, 1).status_code] == [200, 429]
    assert '"orders_per_second": 2' in AuditEntry.objects.get(action="rate_limit.set").details
    rate_limits.set_rate_limit(None, ana.agent, orders_per_second=0)
    assert [batch(ana, 30).status_code, batch(ana, 30).status_code] == [200, 200]


def test_counting_costs_no_query(ana):
    with CaptureQueriesContext(connection) as queries:
        rate_limits.count_orders(ana.actor)
    assert not queries


@pytest.mark.system
def test_processes_share_a_bucket_through_redis_and_count_alone_without_it(program):
    program("redis-server")
    with servers.redis_server() as url:
        one, other = RedisBuckets(url), RedisBuckets(url)
        assert one.take("orders:1", 1, 100) == 0
        assert 60 < other.take("orders:1", 1, 1) <= 91
        assert other.take("orders:2", 1, 1) == 0
    assert one.take("orders:1", 1, 100) == 0
    assert one.take("orders:1", 1, 1) > 60
