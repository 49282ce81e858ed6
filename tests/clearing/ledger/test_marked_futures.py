from datetime import date

import pytest

from clearing.ledger import IMBALANCE_TARIFF, Price, Rates, missing_rate, valued
from tests.clearing.ledger.scenario import Scenario


def quarter_bought():
    return Scenario("omip").trade("2026-12-21", "FGE Q1-27", 120, "30").price("2026-12-30", {"FGE Q1-27": "31"})


def test_a_quarter_is_marked_then_cascades_at_its_settlement_price():
    case = quarter_bought().price("2026-12-31", {"FGE M Jan-27": "35.125", "FGE M Feb-27": "20"}).until("2027-03-31")
    assert case.legs("2026-12-30") == [
        ("FGE Q1-27", -120, 31_000),
        ("FGE M Jan-27", 120, 31_000),
        ("FGE M Feb-27", 120, 31_000),
        ("FGE M Mar-27", 120, 31_000),
    ]
    assert {leg.parent.code for leg in case.cleared["2026-12-30"].legs} == {"FGE Q1-27"}
    assert case.margin() == {"2026-12-30": 10_800_000, "2026-12-31": 120 * (31 * 4_125 - 28 * 11_000)}
    assert [(each.holder, each.contract.code) for each in case.cleared["2026-12-31"].final] == [
        ("A", "FGE M Jan-27"),
        ("B", "FGE M Jan-27"),
    ]
    assert case.deliveries()[0].value == -120 * 35_125
    assert (case.cash("A"), case.cash("B"), case.run.positions) == (-324_000_000, 324_000_000, [])


@pytest.mark.parametrize(
    ("code", "day", "children"),
    [
        ("FGE YR-27", "2026-12-30", ["M Jan-27", "M Feb-27", "M Mar-27", "Q2-27", "Q3-27", "Q4-27"]),
        ("FGE Sum-27", "2027-03-30", ["M Apr-27", "M May-27", "M Jun-27", "Q3-27"]),
    ],
)
def test_the_parts_of_a_year_and_a_season(code, day, children):
    case = Scenario("omip").trade(day, code, 120, "30").price(day, {code: "29"}).until(day)
    assert case.legs(day) == [(code, -120, 29_000), *((f"FGE {child}", 120, 29_000) for child in children)]


def test_cascaded_legs_are_not_marked_until_the_next_session():
    case = quarter_bought().price("2026-12-30", {"FGE M Jan-27": "33"}).until("2026-12-31")
    assert case.margin() == {"2026-12-30": 10_800_000, "2026-12-31": 120 * 31 * 2_000}


def test_what_stands_in_for_a_missing_price():
    case = Scenario("omip").trade("2026-12-21", "FGE Q1-27", 120, "30")
    case.price("2026-12-22", {"FGE Q1-27": "30.5"}, last=True).price("2026-12-23", {"FGE Q1-27": "9"}, last=True)
    case.price("2026-12-23", {"FGE Q1-27": "31", "FGE M Feb-27": "32"}).until("2026-12-31")

    def fixed(day, code):
        return case.prices[day].get(case.catalogue.resolve(code))

    assert [fixed(f"2026-12-{day}", "FGE Q1-27") for day in range(21, 26)] == [
        Price(30_000, "trade"),
        Price(30_500, "last"),
        Price(31_000, "settlement"),
        Price(31_000, "previous"),
        None,
    ]
    assert fixed("2026-12-31", "FGE M Jan-27") == Price(31_000, "parent")
    assert fixed("2026-12-31", "FGE M Feb-27") == Price(32_000, "previous")


def test_of_two_parents_the_shorter_stands_in():
    case = quarter_bought().trade("2026-12-21", "FGE YR-27", 120, "28").until("2026-12-31")
    assert case.prices["2026-12-31"][case.catalogue.resolve("FGE M Jan-27")] == Price(31_000, "parent")
    assert case.margin()["2026-12-31"] == 120 * 90 * 3_000


def test_prices_outside_the_sessions_move_nothing():
    case = Scenario("omip").trade("2026-12-23", "FGE M Jan-27", 120, "30")
    case.price("2026-12-25", {"FGE M Jan-27": "50"}).price("2027-01-04", {"FGE M Jan-27": "60"}).until("2027-01-31")
    assert (case.margin(), {each.value for each in case.deliveries()}) == ({}, {-3_600_000})


def test_the_three_listings_of_a_month_are_one_position():
    case = Scenario("mibgas").trade("2026-09-01", "GMES OTC 2702", 10, "30").trade("2026-11-03", "GMES 2702", 5, "31")
    case.trade("2027-01-05", "GMAES 2702", -15, "33").until("2027-01-05")
    assert (case.run.positions, case.cash()) == ([], 28 * (10 * 3_000 + 5 * 2_000))


def test_an_indexed_day_is_held_until_its_index_is_known():
    first, second = date(2027, 2, 1), date(2027, 2, 2)
    case = Scenario("mibgas", Rates({("TTF", first): 28_000}))
    case.trade("2027-01-29", "PVB TTF 2702", 10, "-0.250").until("2027-02-02")
    known, held = case.deliveries()
    assert (known.value, held.value, held.quantity) == (-277_500, None, 10)
    assert missing_rate(held, case.run.rates) == "TTF"
    assert valued(held, Rates({("TTF", second): 0})).value == 2_500


def test_an_agent_without_standing_settles_at_the_imbalance_tariff():
    rates = Rates({}, {date(2027, 1, 2): 40_000}, lambda holder, gas_day: holder == "A" and gas_day.day > 1)
    case = Scenario("omip", rates).trade("2026-12-31", "FGE M Jan-27", 120, "30").until("2027-01-03")
    assert [(each.value, each.imbalance) for each in case.deliveries("A")] == [
        (-3_600_000, 0),
        (-4_800_000, -1_200_000),
        (None, 0),
    ]
    assert missing_rate(case.deliveries("A")[2], rates) == IMBALANCE_TARIFF
    assert {each.value for each in case.deliveries("B")} == {3_600_000}


def test_the_tariff_applies_only_where_the_venue_has_it():
    case = Scenario("mibgas", Rates(lost_standing=lambda holder, gas_day: True))
    assert case.trade("2026-12-31", "GMAES 2701", 10, "30").until("2027-01-01").cash() == -300_000


def test_a_cancellation_in_delivery_is_corrected_on_the_day_it_arrives():
    case = quarter_bought().trade("2026-12-21", "FGE Q1-27", -120, "30", arrives="2027-01-03").until("2027-01-03")
    cleared = case.cleared["2027-01-03"]
    assert case.margin() == {"2026-12-30": 10_800_000, "2027-01-03": -10_800_000}
    assert case.legs("2027-01-03")[:2] == [("FGE Q1-27", 120, 31_000), ("FGE M Jan-27", -120, 31_000)]
    assert [(each.gas_day.day, each.quantity, each.value) for each in case.deliveries()[2:]] == [
        (1, -120, 3_720_000),
        (2, -120, 3_720_000),
    ]
    assert all(each.correction for each in [*cleared.margins, *cleared.legs, *cleared.deliveries])
    assert cleared.positions == []
