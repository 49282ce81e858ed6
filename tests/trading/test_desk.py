from decimal import Decimal

import pytest
from lxml import html

from agents.models import Message
from common.errors import Refused
from common.models import AuditEntry
from common.revision import current_revision
from tests.factories import make_staff
from tests.pages import table_rows
from tests.trading.conftest import MONTH
from trading.book_directory import product_named
from trading.interruptions import is_interrupted
from trading.models import Book, DailyPrice, Interruption, Order, Trade
from trading.tasks import run_sessions

QUARTER = "GQES 27Q2"
ONE, MARKET = f"book={MONTH}", "scope=market"


class Desk:
    def __init__(self, client, set_clock):
        self.client, self.set_clock = client, set_clock

    def rehearse(self, action, scope, **values):
        return self.client.post(f"/admin/trading/book/{action}/?{scope}", {"reason": "A 5% fault", **values})

    def do(self, action, scope, **values):
        page = self.rehearse(action, scope, **values)
        assert not page.context["form"].errors
        done = self.rehearse(action, scope, rehearsed=page.context["rehearsed"], **values)
        assert done.status_code == 302

    def refusal(self, action, scope, **values):
        return " ".join(self.rehearse(action, scope, **values).context["form"].non_field_errors())

    def state(self, at=None, code=MONTH):
        if at:
            self.set_clock(at if len(at) > 5 else f"2026-11-03 {at}")
        run_sessions()
        return next(row[1:3] for row in table_rows(self.client.get("/admin/trading/book/?live")) if row[0] == code)


@pytest.fixture
def desk(client, db, continuous, set_clock):
    client.force_login(make_staff("operations"))
    run_sessions()
    return Desk(client, set_clock)


def interrupted(code):
    return is_interrupted(product_named(current_revision(), code).listing)


def trades():
    return list(Trade.objects.order_by("pk").values_list("origin", "quantity", "price"))


def test_a_rehearsal_shows_the_effect_and_changes_nothing(desk, ana):
    iceberg = ana.place("S 50@31", type="iceberg", peak=10)
    page = desk.client.get(f"/admin/trading/book/event_auction/?{ONE}")
    assert table_rows(page) == [
        [MONTH, "Auction 1 order is withdrawn.", "10:10 Auction is matched 10:10 Continuous trading opens 18:00 Closes"]
    ]
    changed = desk.rehearse("event_auction", ONE, minutes=20, rehearsed=page.context["rehearsed"])
    assert "10:20 Auction is matched" in changed.text
    assert Order.objects.get(pk=iceberg.pk).status == "open"
    assert desk.state() == ["Continuous trading", "Closes Tue 18:00"]
    assert not Message.objects.exists()
    assert not AuditEntry.objects.filter(action__startswith="trading.").exists()


def test_an_interrupted_product_takes_no_orders_and_the_others_trade_on(desk, ana):
    desk.do("interrupt", ONE)
    with pytest.raises(Refused, match="phase INT"):
        ana.place("S 1@30")
    assert ana.place("S 1@30", QUARTER).status == "open"
    assert [interrupted(code) for code in (MONTH, "GMES_2702", QUARTER)] == [True, True, False]
    message = Message.objects.get(agent=None)
    assert MONTH in message.text
    assert message.text.endswith("Reason: A 5% fault")
    assert "A 5% fault" in AuditEntry.objects.get(action="trading.interrupted").details
    assert "already interrupted" in desk.refusal("interrupt", f"{ONE}&book={QUARTER}")
    assert not interrupted(QUARTER)
    desk.do("resume", ONE, minutes=5)
    assert ana.place("S 1@30").status == "open"


def test_a_market_interruption_holds_for_contracts_listed_while_it_lasts(desk):
    desk.do("interrupt", MARKET)
    known = set(Book.objects.values_list("pk", flat=True))
    assert desk.state("2026-11-04 10:00")[0] == "Interrupted"
    new = Book.objects.exclude(pk__in=known)
    assert {book.phase for book in new} == {"INT"}
    assert "whole market is interrupted" in desk.refusal("resume", ONE, minutes=5)
    desk.do("resume", MARKET, minutes=5)
    assert desk.state(code=new[0].contract.code) == ["Auction", "Auction is matched Wed 10:05"]
    assert not Interruption.objects.filter(ended_at=None).exists()


def test_resuming_the_market_leaves_a_products_own_interruption(desk):
    desk.do("interrupt", ONE)
    desk.do("interrupt", MARKET)
    desk.do("resume", MARKET, minutes=5)
    assert [desk.state()[0], desk.state(code=QUARTER)[0]] == ["Interrupted", "Continuous trading"]
    assert f"all products except {MONTH}" in Message.objects.latest("pk").text


def test_resuming_through_an_auction(desk, ana, ben):
    ana.place("S 10@30")
    desk.do("interrupt", ONE)
    desk.do("resume", ONE, minutes=15, by_auction="on")
    ben.place("B 10@31")
    assert trades() == []
    assert desk.state("10:16")[0] == "Continuous trading"
    assert trades() == [("auction", 10, Decimal("30.50"))]


def test_resuming_never_cuts_the_opening_auction_short(desk):
    desk.state("2026-11-04 08:40")
    desk.do("interrupt", ONE)
    desk.do("resume", ONE, minutes=5, by_auction="on")
    assert desk.state() == ["Auction", "Auction is matched Wed 09:30"]


def test_an_event_auction_takes_simple_orders_and_withdraws_conditional_ones(desk, ana, ben):
    ana.place("S 10@30")
    ana.place("S 50@31", type="iceberg", peak=10, ref="ice")
    desk.do("event_auction", ONE, minutes=10, opens="11:00")
    assert desk.state("11:01") == ["Auction", "Auction is matched Tue 11:10"]
    assert "withdrawn: ice" in Message.objects.get(agent=ana.agent).text
    ben.place("B 20@32")
    assert desk.state("11:11")[0] == "Continuous trading"
    assert trades() == [("auction", 10, Decimal(32))]


def test_a_closing_auction_moves_with_the_close_and_sets_the_last_price(desk, ana, ben):
    desk.do("closing_auction", MARKET, minutes=10)
    desk.do("change_hours", ONE, day="2026-11-03", closes="16:00")
    assert desk.state("15:51") == ["Auction", "Auction is matched Tue 16:00"]
    ana.place("S 100@30")
    ben.place("B 100@30")
    assert desk.state("16:01")[0] == "Finished"
    assert DailyPrice.objects.get(contract__code=MONTH, closed=True).last == 30
    assert desk.state(code=QUARTER) == ["Continuous trading", "Auction opens Tue 17:50"]


def test_auctions_that_have_not_opened_can_be_called_off(desk):
    desk.do("event_auction", ONE, minutes=10)
    desk.do("closing_auction", ONE, minutes=10)
    desk.do("call_off_auctions", ONE)
    assert desk.state()[0] == "Auction"
    assert desk.state("10:11") == ["Continuous trading", "Closes Tue 18:00"]


def test_the_fallback_spread_keeps_half_an_hour_from_a_moved_close(desk, ana, ben):
    desk.do("change_hours", ONE, day="2026-11-03", closes="19:00")
    desk.state("18:20")
    ana.place("S 100@30.20")
    bid = ben.place("B 100@30.00")
    desk.state("18:40")
    ben.api.delete(f"/api/v1/orders/{bid.pk}/")
    desk.state("19:01")
    assert DailyPrice.objects.get(contract__code=MONTH, closed=True).last == Decimal("30.10")


def test_a_later_days_hours_hold_on_that_day_alone(desk):
    desk.do("change_hours", MARKET, day="2026-11-04", auction_matches="10:30", continuous_opens="10:35")
    desk.do("change_hours", ONE, day="2026-11-04", closes="14:00")
    assert "Closes 14:00" in desk.client.get("/admin/trading/book/").text
    assert desk.state("2026-11-04 10:00") == ["Auction", "Auction is matched Wed 10:30"]
    assert desk.state("2026-11-04 11:00")[1] == "Closes Wed 14:00"
    assert desk.state(code=QUARTER)[1] == "Closes Wed 18:00"
    assert desk.state("2026-11-05 10:00") == ["Continuous trading", "Closes Thu 18:00"]


def test_hours_can_change_while_an_interrupted_auction_waits(desk):
    desk.do("interrupt", ONE)
    desk.state("2026-11-04 12:00")
    desk.do("change_hours", ONE, day="2026-11-04", closes="19:00")
    desk.do("resume", ONE, minutes=5)
    assert desk.state("2026-11-04 12:06") == ["Continuous trading", "Closes Wed 19:00"]


def test_what_cannot_be_done_is_refused_with_its_cause(desk):
    for action, scope, values, cause in [
        ("interrupt", "", {}, "Select at least one"),
        ("interrupt", "book=nonsense", {}, "not a contract code"),
        ("resume", ONE, {"minutes": 5}, "not interrupted"),
        ("event_auction", ONE, {"minutes": 10, "opens": "17:55"}, "must fit"),
        ("event_auction", ONE, {"minutes": 10, "opens": "09:55"}, "none in the past"),
        ("call_off_auctions", MARKET, {}, "would change no book"),
        ("change_hours", ONE, {"day": "2026-11-03"}, "at least one new time"),
        ("change_hours", ONE, {"day": "2026-11-02", "closes": "17:00"}, "in the past"),
        ("change_hours", ONE, {"day": "2026-11-03", "closes": "09:59"}, "none in the past"),
        ("change_hours", ONE, {"day": "2026-11-03", "auction_opens": "11:00"}, "has been taken"),
        ("change_hours", MARKET, {"day": "2026-11-04", "closes": "09:00"}, "must be in order"),
        ("change_hours", ONE, {"day": "2027-03-03", "closes": "17:00"}, "Not listed"),
    ]:
        assert cause in desk.refusal(action, scope, **values)
    assert not Message.objects.exists()


def test_only_operations_may_act(desk):
    desk.client.force_login(make_staff("supervision"))
    assert not html.fromstring(desk.client.get("/admin/trading/book/").content).xpath("//button[@formaction]")
    assert desk.rehearse("interrupt", MARKET).status_code == 403


def test_a_books_page_shows_its_depth_and_trades(desk, ana, ben):
    ana.place("S 10@30.10")
    ben.place("B 4@30.10")
    address = f"/admin/trading/book/{Book.objects.get(contract__code=MONTH).pk}/change/"
    assert 'data-refresh="?live"' in desk.client.get(address).text
    _summary, sale, trade = table_rows(desk.client.get(f"{address}?live"))
    assert (sale, trade[1:]) == (["30.10", "6", "6"], ["30.10", "4"])


def test_every_link_to_other_work_opens(desk):
    links = html.fromstring(desk.client.get("/admin/trading/book/?live").content).xpath("//nav/a/@href")
    assert len(links) > 2
    assert {link: desk.client.get(link).status_code for link in links} == dict.fromkeys(links, 200)
