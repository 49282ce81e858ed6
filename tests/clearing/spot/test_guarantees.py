from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.urls import reverse

from agents.disqualification.operations import unlifted
from clearing.guarantees import operations
from clearing.guarantees.models import Guarantee
from clearing.guarantees.proofs import balances_follow_from_movements
from clearing.guarantees.tasks import watch_guarantees
from common.errors import BadFields, Refused
from common.models import AuditEntry
from tests.clearing.spot.conftest import AVB, TVB
from tests.factories import make_staff
from trading import order_entry
from trading.models import Order, Trade
from trading.order_requests import Modification
from trading.otc import decisions, registration
from trading.sessions import run_due_steps
from trading.trade_cancellation import cancel_trades


def refusal(call, *args, **kwargs):
    with pytest.raises(Refused) as caught:
        call(*args, **kwargs)
    return caught.value


def test_a_purchase_reserves_its_value_until_it_is_withdrawn(ana):
    order = ana.place("B 100@30")
    refused = refusal(ana.place, "B 1@20", AVB)
    assert (refused.code, "20.00 €" in refused.detail) == ("insufficient_guarantee", True)
    order_entry.cancel(ana.actor, order.pk)
    assert ana.usage.free == 3000


def test_a_sale_needs_nothing_and_covers_nothing(ana, ben):
    ana.place("S 1000@30")
    ben.place("B 50@30")
    assert (ana.usage.free, ben.usage.free) == (3000, 1500)


def test_what_trades_at_once_counts_at_the_price_that_it_gets(ana, ben):
    ben.place("S 50@29")
    ben.place("S 60@31")
    assert refusal(ana.place, "B 101", type="market").code == "insufficient_guarantee"
    ana.place("B 100@34")
    assert (ana.usage.orders, ana.usage.trades) == (0, 50 * 29 + 50 * 31)


def test_an_iceberg_reserves_its_hidden_part(ana):
    assert refusal(ana.place, "B 200@30", type="iceberg", peak=50).code == "insufficient_guarantee"


def test_a_modification_needs_only_the_difference(ana):
    order = ana.place("B 100@25")
    order_entry.modify(ana.actor, order.pk, Modification(price=Decimal(30), confirm=True))
    refusal(order_entry.modify, ana.actor, order.pk, Modification(quantity=101, confirm=True))
    assert ana.usage.orders == 3000


def test_a_batch_counts_its_own_earlier_orders(ana):
    requests = [ana.request("B 60@30"), ana.request("B 60@30", AVB), ana.request("B 40@30", AVB)]
    results = order_entry.place_batch(ana.actor, requests)
    assert [isinstance(each, Refused) for each in results] == [False, True, False]


def test_an_auction_uses_its_own_price_and_a_cancellation_frees_it(ana, ben, set_clock):
    set_clock("2026-11-04 09:00")
    ana.place("B 100@30", "TVB DA Th261105")
    ben.place("S 200@28", "TVB DA Th261105")
    set_clock("2026-11-04 09:31")
    run_due_steps()
    assert (ana.usage.orders, ana.usage.trades) == (0, 2800)
    cancel_trades(None, list(Trade.objects.all()), "Error")
    assert ana.usage.free == 3000


def test_only_a_carried_order_stays_reserved_after_the_close(ana, set_clock):
    ana.place("B 10@30", validity="carry")
    ana.place("B 20@30")
    assert ana.usage.orders == 900
    set_clock("2026-11-03 18:01")
    run_due_steps()
    assert ana.usage.orders == 30 * sum(Order.objects.filter(status="open").values_list("quantity", flat=True)) <= 300


def test_an_otc_trade_needs_cover_and_tells_the_other_party_no_figures(ana, ben):
    deal = registration.Deal("d1", TVB, ana.agent.eic, ben.agent.eic, 100, Decimal(30))
    pending, _new = registration.register(ana.actor, deal)
    order = ana.place("B 1@20")
    refused = refusal(decisions.confirm, ben.actor, pending.pk)
    assert (refused.code, "€" in refused.detail) == ("counterparty_unable", False)
    order_entry.cancel(ana.actor, order.pk)
    decisions.confirm(ben.actor, pending.pk)
    assert ana.usage.trades == 3000


def test_a_futures_order_asks_nothing_about_guarantees(ana):
    asked = []

    def note(execute, statement, *rest):
        asked.append("clearing_guarantee" in statement)
        return execute(statement, *rest)

    with connection.execute_wrapper(note):
        ana.place("B 1000@30", "GMES 2702")
        assert not any(asked)
        ana.place("B 100@30")
        assert sum(asked) == 1


def test_only_what_is_free_is_released(ana):
    ana.place("B 50@30")
    assert refusal(operations.release, None, ana.guarantee, Decimal("1500.01")).code == "guarantee_in_use"
    operations.release(None, ana.guarantee, Decimal(1500))
    assert (ana.usage.held, ana.usage.free) == (1500, 0)
    assert AuditEntry.objects.filter(action="guarantee.release").count() == 1


@pytest.mark.parametrize(
    ("amount", "reference"), [("0", "x"), ("1.001", "x"), ("NaN", "x"), ("1", " "), ("1", "first")]
)
def test_a_wrong_deposit_is_refused(ana, amount, reference):
    with pytest.raises(BadFields):
        operations.deposit(None, ana.agent, Decimal(amount), reference)


def test_a_shortfall_disqualifies_from_spot_until_it_is_covered(ana, ben, set_clock):
    operations.deposit(None, ana.agent, Decimal(3000), "short", last_day=date(2026, 11, 3))
    ben.place("S 150@30")
    ana.place("B 150@30")
    set_clock("2026-11-04 10:00")
    watch_guarantees()
    watch_guarantees()
    assert [(each.cause, each.segments) for each in unlifted()] == [("guarantees", ["spot"])]
    refusal(ana.place, "S 1@30", "TVB DA Th261105")
    operations.deposit(None, ana.agent, Decimal("1499.99"), "nearly")
    assert unlifted().exists()
    operations.deposit(None, ana.agent, Decimal("0.01"), "enough")
    assert not unlifted().exists()


def test_orders_that_lose_their_cover_go_newest_first_and_disqualify_nobody(ana, set_clock):
    extra = operations.deposit(None, ana.agent, Decimal(3000), "extra")
    older = ana.place("B 100@30")
    set_clock("2026-11-03 10:01")
    newer = ana.place("B 100@30", AVB)
    operations.expire(None, extra)
    watch_guarantees()
    assert dict(Order.objects.values_list("pk", "status")) == {older.pk: "open", newer.pk: "withdrawn"}
    assert not unlifted().exists()


def test_finance_records_a_guarantee_and_the_agent_sees_it(ana, client):
    client.force_login(make_staff("finance"))
    form = {"agent": ana.agent.pk, "kind": "bank", "amount": "250.50", "reference": "BG-1"}
    assert client.post(reverse("admin:clearing_guarantee_deposit"), form).status_code == 302
    ana.place("B 10@30")
    body = ana.api.get("/api/v1/guarantees/").json()
    assert (body["held"], body["orders"], body["free"]) == ("3250.50", "300.00", "2950.50")


def test_audit_finds_a_balance_that_was_edited(ana):
    assert not list(balances_follow_from_movements())
    Guarantee.objects.update(balance=Decimal(9000))
    assert "9000.00" in next(balances_follow_from_movements())
