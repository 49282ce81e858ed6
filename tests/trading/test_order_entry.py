from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from django.db import transaction

from agents.access import actor_for
from agents.models import Portfolio
from common.errors import Refused
from tests.factories import make_agent_user, market_time
from tests.trading.conftest import MONTH
from trading import live_book, market_data, order_entry
from trading.book_cache import BookCache
from trading.models import JournalEntry, Order, Trade

pytestmark = pytest.mark.usefixtures("continuous")


def refusal(call, *args, **kwargs):
    with pytest.raises(Refused) as refused:
        call(*args, **kwargs)
    return refused.value.code


def test_a_trade_records_both_sides(ana, ben):
    hedging = Portfolio.objects.create(agent=ben.agent, name="hedging")
    sale = ana.place("S 10@30.15")
    purchase = ben.place("B 4@31", "gmes_2702", portfolio="hedging")
    trade = Trade.objects.get()
    assert (trade.buy_order, trade.sell_order, trade.buyer, trade.seller) == (purchase, sale, ben.agent, ana.agent)
    assert (trade.price, trade.quantity, trade.volume_mwh) == (Decimal("30.15"), 4, 4 * 28)
    assert (trade.buyer_portfolio, trade.day) == (hedging, date(2026, 11, 3))
    sale.refresh_from_db()
    assert (sale.status, sale.quantity, sale.filled, sale.entered_by) == ("open", 6, 4, ana.user)
    assert (purchase.status, purchase.entered_at) == ("filled", market_time("2026-11-03 10:00"))


@pytest.mark.parametrize(
    ("order", "terms", "code"),
    [
        ("B 1@30", {"product": "NO SUCH"}, "unknown_product"),
        ("B 1@30", {"product": "GMES 2801"}, "not_listed"),
        ("B 1@30", {"product": "GMAES 2612"}, "registration_only"),
        ("B 1@30", {"portfolio": "other"}, "unknown_portfolio"),
        ("B 1@30.0001", {}, "price_off_tick"),
        ("B 1@1e30", {}, "price_too_high"),
        ("B 1@1e-999999", {}, "price_off_tick"),
    ],
)
def test_a_refused_order_leaves_nothing(ana, order, terms, code):
    assert refusal(ana.place, order, **terms) == code
    assert not Order.objects.exists()


def test_an_indexed_product_trades_at_a_negative_price(ana, ben):
    ana.place("S 10@-0.125", "PVB TTF 2701")
    ben.place("B 10@0", "PVB TTF 2701")
    assert Trade.objects.get().price == Decimal("-0.125")


def test_only_a_trader_of_an_admitted_agent_may_trade(ana):
    reader = actor_for(make_agent_user(ana.agent, "read_only"), ana.agent)
    assert refusal(order_entry.place, reader, ana.request("B 1@30")) == "permission_denied"
    ana.place("B 1@30")
    ana.agent.segments.update(admitted_on=date(2026, 11, 4))
    assert refusal(ana.place, "B 1@30") == "not_admitted"


def test_the_self_match_rule_spans_portfolios(ana):
    Portfolio.objects.create(agent=ana.agent, name="hedging")
    ana.place("S 1@30")
    assert refusal(ana.place, "B 1@30", portfolio="hedging") == "self_match"


def test_another_agent_cannot_touch_an_order(ana, ben):
    order = ana.place("S 1@30")
    assert refusal(order_entry.cancel, ben.actor, order.pk) == "unknown_order"
    assert refusal(order_entry.modify, ben.actor, order.pk, order_entry.Modification(2)) == "unknown_order"


def test_a_repeated_request_gives_the_same_order_even_after_a_modification_and_the_close(ana, set_clock):
    request = ana.request("S 5@30")
    first = order_entry.place(ana.actor, request)
    order_entry.modify(ana.actor, first.id, order_entry.Modification(7))
    set_clock("2026-11-03 18:00")
    assert order_entry.place(ana.actor, request) == (first.id, request.ref, "expired", False)
    assert refusal(ana.place, "S 6@30", ref=request.ref) == "ref_in_use"
    assert Order.objects.count() == 1


def test_memory_follows_the_database_after_a_rollback(ana, ben, cruz):
    ana.place("S 5@30")
    with suppress(ZeroDivisionError), transaction.atomic():
        ben.place("B 5@30")
        raise ZeroDivisionError
    assert cruz.place("B 5@30").status == "filled"
    assert Trade.objects.get().buyer == cruz.agent


def test_a_process_catches_up_with_what_another_wrote(ana, ben, monkeypatch):
    ana.place("S 5@31")
    with monkeypatch.context() as other_process:
        other_process.setattr(live_book, "_memory", BookCache())
        ana.place("S 5@30")
    ben.place("B 10@31")
    assert list(Trade.objects.order_by("id").values_list("price", flat=True)) == [30, 31]


def test_a_book_never_goes_back_in_time(ana, set_clock):
    ana.place("S 5@31")
    set_clock("2026-11-03 09:00")
    assert ana.place("S 5@32").entered_at == market_time("2026-11-03 10:00")
    assert market_data.book_view(None, MONTH).summary.phase == "CON"


def test_an_order_costs_the_same_few_queries_however_many_came_before(ana, django_assert_max_num_queries):
    ana.place("S 5@31")
    ana.place("S 5@31")
    entries = JournalEntry.objects.count()
    with django_assert_max_num_queries(9):
        order_entry.place(ana.actor, ana.request("S 5@31"))
    assert JournalEntry.objects.count() == entries + 1
