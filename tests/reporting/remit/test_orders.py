from datetime import date

from reporting.remit.day_report import has_records, is_final
from tests.agents.representation.test_representatives import Desk
from tests.reporting.remit.conftest import table
from tests.switches import run_segments
from tests.trading.bilateral import Participant
from trading import order_entry
from trading.live_book import locked_book
from trading.models import Order, Trade

UTI = "uniqueTransactionIdentifier/uniqueTransactionIdentifier"


def catch_up(order):
    with locked_book(order.contract_id):
        pass


def test_an_order_is_told_from_entry_to_withdrawal_and_links_to_its_trade(written, ana, ben):
    sale = ana.place("S 10@30")
    assert ana.api.patch(f"/api/v1/orders/{sale.pk}/", {"price": "30.10"}, format="json").status_code == 200
    purchase = ben.place("B 4@31")
    order_entry.cancel(ana.actor, sale.pk)

    day, trade = written(), Trade.objects.get()
    lives = ["N ACT 10 30.000", "M ACT 10 30.100", "M PMA 6 30.100", "C WIT 6 30.100"]
    assert day.life_of(sale, "priceDetails/price") == lives
    assert day.life_of(purchase) == ["N ACT 4", "M MAC 4"]
    assert table(day.trades, "idOfMarketParticipant/eic", "buySellIndicator", "aggressor", UTI, "linkedOrderId") == [
        f"{ben.agent.eic} B A {trade.reference} {purchase.pk}",
        f"{ana.agent.eic} S I {trade.reference} {sale.pk}",
    ]
    # 4 MWh a day for the 28 days of February, at 30.10.
    sizes = ["quantity/unit", "totalNotionalContractQuantity/value", "notionalAmountDetails/notionalAmount"]
    assert set(table(day.trades, "transactionTime", *sizes)) == {"2026-11-03T10:00:00.000000+01:00 MWh/d 112 3371.200"}
    assert written().contents == day.contents


def test_conditions_and_what_an_iceberg_hides(written, ana, ben):
    iceberg = ana.place("S 100@30", type="iceberg", peak=30)
    market = ben.place("B 40", type="market")
    killed = ben.place("B 70@30", type="fak")

    day = written()
    assert day.life_of(iceberg, "undisclosedVolume/value", "orderCondition") == [
        "N ACT 30 70 HVO",
        "M PMA 20 40 HVO",
        "M MAC 60 - HVO",
    ]
    assert day.life_of(market, "orderType", "priceDetails/price") == ["N ACT 40 MAR -", "M MAC 40 MAR -"]
    assert day.life_of(killed, "orderCondition", "Extra") == [
        "N ACT 70 FAK -",
        "M PMA 10 FAK -",
        "C WIT 10 FAK EndedBy==killed",
    ]


def test_a_carried_order_is_new_once_and_each_event_is_in_its_own_day(written, set_clock, ana, ben):
    carried, lapsing = ana.place("S 10@30", validity="carry"), ana.place("S 5@32")
    set_clock("2026-11-04 08:45")
    assert not is_final(date(2026, 11, 3))
    catch_up(carried)
    assert is_final(date(2026, 11, 3))
    set_clock("2026-11-04 09:10")
    ben.place("B 3@30")
    set_clock("2026-11-07 12:00")  # A Saturday.
    order_entry.cancel(ana.actor, carried.pk)

    first, second = written(), written("2026-11-04")
    assert first.life_of(carried, "orderDuration/duration") == ["N ACT 10 GTC"]
    assert first.life_of(lapsing, "orderDuration/duration") == ["N ACT 5 DAY", "C EXP 5 DAY"]
    assert second.life_of(carried) == ["M PMA 7"]
    assert table(second.trades, "aggressor", "Extra") == ["- Origin==auction"] * 2
    assert written("2026-11-07").life_of(carried) == ["C WIT 7"]
    assert [has_records(date(2026, 11, day)) for day in range(2, 9)] == [False, True, True, False, False, True, False]


def test_a_representative_is_the_participant_and_its_agent_the_beneficiary(written):
    desk = Desk()
    assert desk.send(desk.ana).status_code == 201
    desk.ben.place("B 10@30")

    day = written()
    who = ["idOfMarketParticipant/eic", "beneficiaryIdentification/eic", "tradingCapacity"]
    for_ana, ben = f"{desk.company.eic} {desk.ana.agent.eic} A", f"{desk.ben.agent.eic} - P"
    assert table(day.orders, *who) == [for_ana, ben, ben, for_ana]
    assert table(day.trades, *who) == [ben, for_ana]

    own = written(only_agent=desk.ana.agent.pk)
    assert (own.report.orders, own.report.trades) == (2, 1)
    assert desk.ben.agent.eic.encode() not in own.contents[0]


def test_an_indexed_price_is_a_spread_on_its_index(written, ana, ben):
    product = "PVB TTF 2702"
    ana.place("S 10@-0.25", product)
    ben.place("B 10@-0.25", product)

    day = written()
    fields = ["fixingIndex/indexName", "fixingIndex/indexCurrValue/indexValue", "priceDetails/price"]
    assert set(table(day.orders + day.trades, *fields)) == {"TTF -0.250 -"}
    assert table(day.contracts, "indexName") == ["TTF"]


def test_an_order_with_a_last_day_and_a_minimum_volume(written):
    run_segments("cimd")
    seller, buyer = Participant("Ana"), Participant("Ben")
    dated = Order.objects.get(pk=seller.send(validity="2026-11-10")["id"])
    least = Order.objects.get(pk=buyer.send("buy", 12, type="minvol", min_quantity=5)["id"])

    day = written()
    ends = day.life_of(dated, "quantity/unit", "orderDuration/duration", "orderDuration/expirationDateTime")
    assert ends[0].startswith("N ACT 10 MW GTD 2026-11-10T")
    assert day.life_of(least, "orderCondition", "minimumExecuteVolume/value") == ["N ACT 12 MEV 5", "M PMA 2 MEV 5"]
    # March 2027 has 743 hours.
    assert table(day.trades, "otherMarketParticipant/eic", "totalNotionalContractQuantity/value") == [
        f"{seller.agent.eic} 7430",
        f"{buyer.agent.eic} 7430",
    ]
