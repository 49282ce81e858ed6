"""Continuous trading runs from 09:35 to 18:00, which is 505 minutes. Every expected time is worked from that."""

from datetime import date
from decimal import Decimal

import pytest

from agents.models import Message
from common.errors import Refused
from tests.factories import make_staff
from trading import order_entry
from trading.engine import commands
from trading.live_book import locked_book
from trading.market_making import reports
from trading.market_making.agreements import current_market_makers, end_agreement, record_agreement
from trading.market_making.models import MakerAgreement, MakerReport, MakerSession
from trading.models import Book
from trading.order_requests import Modification

MINUTE = 60_000_000
# The nearest quarter in November 2026.
QUARTER = "GQES 27Q1"
TERMS = {
    "products": ["mibgas/pvb-quarter"],
    "maturities": 1,
    "max_spread": Decimal("0.50"),
    "min_quantity": 20,
    "required_share": Decimal(80),
    "valid_from": date(2026, 11, 3),
}


def agree(agent, **terms):
    return record_agreement(None, agent, **TERMS | terms)


def catch_up():
    for book_id in Book.objects.values_list("pk", flat=True):
        with locked_book(book_id):
            pass


def minutes():
    return [(line.open_time / MINUTE, line.quoted_time / MINUTE) for line in MakerSession.objects.all()]


@pytest.fixture
def at(set_clock):
    set_clock("2026-11-03 09:00")
    return lambda moment: set_clock(f"2026-11-03 {moment}")


@pytest.fixture
def measure(set_clock):
    def on(day="2026-11-04"):
        set_clock(f"{day} 00:10")
        catch_up()
        reports.measure_due()

    return on


def test_a_day_of_quoting(at, measure, ana, ben):
    agree(ana.agent)
    ana.place("B 20@30.00", QUARTER)
    ask = ana.place("S 20@30.50", QUARTER)  # good from 09:35, at exactly the spread and the quantity
    at("11:00")
    ben.place("B 10@30.50", QUARTER)  # 85 minutes; only 10 are left
    ben.place("S 50@30.60", QUARTER)  # another's order is no help
    at("11:30")
    ana.place("S 10@30.40", QUARTER)  # 10 and 10 make 20, within 30.50
    at("13:00")
    order_entry.modify(ana.actor, ask.pk, Modification(price=Decimal("30.51")))  # 90 minutes; a tick too wide
    at("14:00")
    order_entry.modify(ana.actor, ask.pk, Modification(price=Decimal("30.45")))
    at("15:00")
    with locked_book(ask.contract_id) as book:
        book.instruct(commands.Interrupt(), None)  # 60 minutes
    at("15:25")
    with locked_book(ask.contract_id) as book:
        book.instruct(commands.Resume(0), None)  # 155 more until the close
    measure()
    assert minutes() == [(505 - 25, 85 + 90 + 60 + 155)]
    report = MakerReport.objects.get()
    assert (report.share, report.kept, report.final) == (Decimal("81.25"), True, False)


@pytest.mark.parametrize(
    ("sale", "terms", "quoted"),
    [
        ("S 20@30.50", {}, 480),
        ("S 20@30.50", {"type": "aon"}, 0),
        ("S 100@30.50", {"type": "iceberg", "peak": 10}, 0),
        ("S 100@30.50", {"type": "iceberg", "peak": 20}, 480),
        ("B 20@30.10", {}, 0),
    ],
)
def test_what_counts_as_a_quote(at, measure, ana, sale, terms, quoted):
    agree(ana.agent)
    at("10:00")
    ana.place("B 20@30.00", QUARTER)
    ana.place(sale, QUARTER, **terms)
    measure()
    assert minutes() == [(505, quoted)]


def test_a_month_with_carried_orders_and_its_file(at, measure, set_clock, ana, client):
    set_clock("2026-11-26 09:00")
    agreement = agree(ana.agent, valid_from=date(2026, 11, 26))
    bid = ana.place("B 20@30.00", QUARTER, validity="carry")
    ana.place("S 20@30.50", QUARTER, validity="carry")
    set_clock("2026-11-30 12:57")
    order_entry.cancel(ana.actor, bid.pk)  # 202 minutes after 09:35
    reports.measure_due()
    with pytest.raises(reports.NotMeasuredYet):
        reports.performance_in(date(2026, 11, 1))
    measure("2026-12-01")
    reports.measure_due()

    # Thursday, Friday and Monday: 1,212 of 1,515 minutes is exactly the 80% promised.
    assert minutes() == [(505, 505), (505, 505), (505, 202)]
    [(report, kept)] = reports.performance_in(date(2026, 11, 15))
    assert (report.share, kept) == (Decimal(80), True)
    assert reports.performance_in(date(2026, 10, 1)) == []
    assert sum("is final" in message.text for message in Message.objects.all()) == 1

    client.force_login(ana.user)
    assert "November 2026" in client.get("/portal/market-making/").text
    assert "3:22:00" in client.get(f"/portal/market-making/{report.pk}/").text
    file = client.get(f"/portal/market-making/{report.pk}.csv").getvalue().decode()
    assert file.splitlines()[::3] == [
        "agent,agreement,day,product,open_seconds,quoted_seconds,share,required_share,kept",
        f"{ana.agent.eic},{agreement.pk},2026-11-30,{QUARTER},30300.000000,12120.000000,40.00,80.00,no",
    ]
    client.force_login(make_staff("finance"))
    assert "3:22:00" in client.get(f"/admin/trading/makerreport/{report.pk}/change/").text
    assert client.get(f"/admin/trading/makerreport/{report.pk}/download/").getvalue().decode() == file


def test_a_near_miss_is_not_rounded_up():
    report = MakerReport(agreement=MakerAgreement(**TERMS), open_time=1_000_000, quoted_time=799_999)
    assert (report.share, report.kept) == (Decimal("79.99"), False)


def test_only_the_nearest_contracts_count_and_an_unquoted_one_counts_against(at, measure, ana, ben):
    agree(ana.agent, maturities=2, valid_until=date(2026, 11, 3))
    for product in QUARTER, "GQES 27Q3":
        ana.place("B 20@30.00", product)
        ana.place("S 20@30.50", product)
    ben.place("B 20@30.00", "GQES 27Q2")
    measure("2026-11-06")
    assert [line.contract.code for line in MakerSession.objects.all()] == [QUARTER, "GQES 27Q2"]
    [(report, kept)] = reports.performance_in(date(2026, 11, 1))
    assert (report.share, kept) == (Decimal(50), False)


def test_a_day_waits_for_books_that_are_behind(at, set_clock, ana):
    agree(ana.agent)
    ana.place("B 20@30.00", QUARTER)
    set_clock("2026-11-05 08:00")
    reports.measure_due()
    assert minutes() == []
    catch_up()
    reports.measure_due()
    assert minutes() == [(505, 0), (505, 0)]


@pytest.mark.parametrize(
    "terms",
    [
        {"products": ["mibgas/pvb-day"]},
        {"products": []},
        {"max_spread": Decimal(0)},
        {"required_share": Decimal("100.01")},
        {"valid_from": date(2026, 10, 31)},
        {"valid_until": date(2026, 11, 2)},
    ],
)
def test_bad_terms_are_named(at, ana, terms):
    with pytest.raises(Refused, match=next(iter(terms))):
        agree(ana.agent, **terms)
    assert not MakerAgreement.objects.exists()


def test_staff_record_and_end_agreements(at, ana, ben, client):
    client.force_login(make_staff("operations"))
    form, admin = TERMS | {"agent": ana.agent.pk}, "/admin/trading/makeragreement"
    assert "Quarter PVB" in client.post(f"{admin}/record/", form, follow=True).text
    assert "already covers" in client.post(f"{admin}/record/", form).text
    end = f"{admin}/{MakerAgreement.objects.get().pk}/end/"
    assert "in the past" in client.post(end, {"last_day": "2026-11-02"}).text
    client.post(end, {"last_day": "2026-11-10"})
    end_agreement(None, agree(ben.agent, valid_from=date(2026, 11, 9)), date(2026, 11, 5))
    assert [list(current_market_makers(date(2026, 11, day))) for day in (2, 3, 10, 11)] == [
        [],
        [ana.agent],
        [ana.agent],
        [],
    ]
    # One that was called off stands in no later one's way.
    assert agree(ben.agent).pk
