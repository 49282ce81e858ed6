from datetime import date, time

import pytest
from lxml import html

from common.models import AuditEntry
from reporting.book_history.chart import Scale, stepped_line
from reporting.book_history.links import book_at, book_on
from reporting.book_history.looking import look
from reporting.surveillance.models import SupervisionEntry
from tests.factories import make_staff, market_time
from tests.trading.conftest import Trader
from trading import order_entry

DAY = date(2026, 11, 3)
ANA, BEN = "Example Ana, S.A.", "Example Ben, S.A."


@pytest.fixture
def contract(db, set_clock, client):
    """Ana's iceberg sells 100 at 30, showing 20. Ben bids 10 at 29, buys 5, and cancels his bid."""
    ana, ben = Trader("Ana"), Trader("Ben")
    set_clock("2026-11-03 10:00")
    ana.place("S 100@30", type="iceberg", peak=20)
    set_clock("2026-11-03 10:10")
    bid = ben.place("B 10@29")
    set_clock("2026-11-03 10:20")
    ben.place("B 5@30")
    set_clock("2026-11-03 10:30")
    order_entry.cancel(ben.actor, bid.pk)
    set_clock("2026-11-03 11:00")
    ana.place("S 9@31", validity="carry")
    set_clock("2026-11-04 10:00")
    ben.place("B 7@28")
    client.force_login(make_staff("supervision"))
    return bid.contract_id


def rows(page, table):
    return [
        [" ".join(cell.text_content().split()) for cell in row] for row in page.xpath(f"//*[@id='{table}']/tbody/tr")
    ]


def test_a_supervisor_steps_through_a_past_session(client, contract):
    def follow(page, label):
        return html.fromstring(client.get(page.xpath(f"//a[text()='{label}']/@href")[0]).text)

    page = html.fromstring(client.get(book_at(contract, market_time("2026-11-03 10:19:59.999999"))).text)
    assert rows(page, "bids") == [["29.00", "10", "–", BEN]]
    assert rows(page, "asks") == [["30.00", "20", "80", f"{ANA} Iceberg"]]
    assert rows(page, "trades") == []

    page = follow(page, "Next event")
    assert rows(page, "asks") == [["30.00", "15", "80", f"{ANA} Iceberg"]]
    assert rows(page, "trades") == [[f"B{contract}-1", BEN, ANA, "30.00", "5"]]
    assert page.xpath("//path[@class='dots']/@d")[0].count("M") == 1

    page = follow(page, "Next event")
    assert rows(page, "bids") == [["No orders"]]
    assert rows(page, "changed")[0][1:] == [BEN, "Buy", "Simple", "29.00", "0", "10", "Cancelled"]
    assert rows(follow(page, "Previous trade"), "bids") == [["29.00", "10", "–", BEN]]
    assert rows(follow(page, "First"), "asks") == [["No orders"]]
    assert SupervisionEntry.objects.filter(action="book.viewed").count() == 5


def test_a_session_ends_at_its_close_and_the_next_begins_with_what_was_carried(contract):
    user = make_staff("supervision")
    assert look(user, contract, DAY).phase == "Finished"
    assert look(user, contract, DAY, time(10, 20)).trades[0].quantity == 5
    assert look(user, contract, DAY, time(0)).sells.lines == []
    morning = look(user, contract, date(2026, 11, 4), time(0))
    assert [line.order.quantity for line in morning.sells.lines] == [9]
    assert morning.buys.lines == []
    assert look(user, contract, date(2026, 11, 7)).buys.lines[0].order.quantity == 7


def test_a_moment_that_does_not_exist_is_explained(client, contract):
    assert "no session on or before" in client.get(book_on(contract, date(2026, 1, 1))).text
    assert "events go from 1 to" in client.get(book_on(contract, DAY, event=0)).text
    assert "Enter a valid time" in client.get(book_on(contract, DAY, time="25:00")).text
    assert not SupervisionEntry.objects.filter(action="book.viewed").exists()


def test_a_look_leaves_nothing_in_the_shared_audit_trail(client, contract):
    before = AuditEntry.objects.count()
    assert client.get(book_on(contract, DAY)).status_code == 200
    assert AuditEntry.objects.count() == before


def test_a_price_that_stood_for_an_instant_shows_and_an_empty_side_is_a_gap():
    scale = Scale(start=0, end=1_000_000, low=0, high=200)
    changes = [(0, 100), (500_000, 190), (500_001, 100), (600_000, None), (800_000, 50)]
    assert stepped_line(changes, scale) == "M0 100V100H500V10V100V100H600M800 150V150H1000"
