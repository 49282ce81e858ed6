import random
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from agents.models import Agent
from agents.tokens import actor_of_token
from common import clock, clock_moves
from common.models import Instance, User
from mibgas_site.demo import cast, history, setup, sign_ins, traders
from mibgas_site.demo.fair_prices import FairPrices, RealPrice
from products.catalogue import catalogue
from reporting.cases.models import Case
from tests.factories import market_time
from tests.system.servers import free_port
from trading import market_data, sessions
from trading.models import Order, Session, Trade

pytestmark = pytest.mark.django_db


@pytest.fixture
def set_up(monkeypatch):
    """With no months of history: the system tests make those."""
    monkeypatch.setattr(history, "INVOICED_MONTHS", 0)

    def run(at, quiet=False):
        messages = []
        setup.set_up(at and market_time(at), None, quiet=quiet, report=messages.append)
        return " ".join(messages)

    return run


def test_a_quiet_day_starts_with_no_order_and_no_trade(set_up):
    set_up("2026-11-03 10:00", quiet=True)

    assert set(Trade.objects.values_list("day", flat=True)) == {date(2026, 11, 2)}
    assert not Order.objects.filter(status="open").exists()
    assert {book.phase for book in market_data.overview(None)} == {"CON"}
    alert = Case.objects.undecided().get().outcomes.get().alert
    assert (alert.detector, {agent.pk for agent in alert.agents}) == ("round_trip", set(cast.simulated_agent_ids()))


def test_started_again_it_carries_on_and_finds_a_session(set_up):
    set_up("2026-11-02 10:00")
    trades = Trade.objects.count()

    assert "never moves back" in set_up("2026-11-02 09:00")
    clock_moves.move_to(None, market_time("2026-11-06 22:00"))
    set_up(None)

    assert f"{clock.now():%F %R}" == "2026-11-09 10:00"
    assert (Agent.objects.count(), Trade.objects.count()) == (7, trades)


def test_an_interrupted_demo_leaves_nothing(set_up, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    monkeypatch.setattr(cast, "add_applicant", interrupt)
    with pytest.raises(KeyboardInterrupt):
        set_up("2026-11-02 10:00")

    assert not Agent.objects.exists()
    assert not Session.objects.exists()
    assert Instance.objects.get().clock_offset_microseconds == 0


def test_a_live_database_is_refused():
    Instance.objects.update(mode="live")
    with pytest.raises(CommandError, match="is live") as refusal:
        call_command("demo", port=free_port())
    assert refusal.value.returncode == 2
    assert not Agent.objects.exists()


def test_sign_ins_are_kept_and_are_issued_afresh_if_their_file_is_lost(settings, tmp_path):
    settings.DEMO_ACCESS_FILE = tmp_path / "demo-access.json"
    cast.admit_agents(date(2026, 1, 1))
    first = sign_ins.current_sign_ins()
    sign_ins.keep("http://127.0.0.1:8000", first)
    assert sign_ins.current_sign_ins() == first

    settings.DEMO_ACCESS_FILE.unlink()
    second = sign_ins.current_sign_ins()
    assert not {user["password"] for user in first} & {user["password"] for user in second}
    for user in second:
        assert User.objects.get(username=user["username"]).check_password(user["password"])
        assert user["role"] != "trader" or actor_of_token(user["token"]).may("invoices")


def test_traders_quote_every_book_and_deal_near_the_real_price(set_clock):
    set_clock("2026-11-03 10:00")
    cast.admit_agents(date(2026, 1, 1))
    sessions.run_due_steps()
    real = [RealPrice(date(2026, 11, 2), "PVB", date(2027, 1, 1), date(2027, 1, 31), Decimal("80"))]
    crowd = traders.Traders(cast.simulated_agent_ids(), FairPrices(real), random.Random(1))
    for _turn in range(10):
        traders.take_a_turn(crowd)

    assert all(book.bid < book.ask for book in market_data.overview(None))
    prices = Trade.objects.filter(contract__family="PVB").values_list("price", flat=True)
    assert prices
    assert all(abs(price - 80) <= Decimal("0.20") for price in prices)


def test_a_fair_price_is_the_latest_known_and_never_a_later_one():
    january, february = map(catalogue("mibgas").resolve, ["GMES 2701", "GMES 2702"])
    prices = FairPrices(
        RealPrice(date(2026, 11, day), "PVB", january.first_delivery, january.last_delivery, Decimal(price))
        for day, price in [(2, 70), (4, 90)]
    )
    assert [prices.of(january, date(2026, 11, day)) for day in (2, 3, 4)] == [70, 70, 90]
    assert prices.of(february, date(2026, 11, 3)) == 70
