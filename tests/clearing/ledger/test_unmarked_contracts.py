"""GME's Technical Rule no. 07, section 4, worked out on the Italian calendar; and Spot."""

import pytest

from tests.clearing.ledger.scenario import Scenario, milli


def cascaded(day, code, prices):
    return Scenario("gme").trade(day, code, 10, "30").price(day, {code: "31", **prices}).until(day)


@pytest.mark.parametrize(
    ("code", "day", "children"),
    [
        (
            "CY-2027",
            "2026-12-29",
            {"M-2027-01": "35", "M-2027-02": "34", "M-2027-03": "33", "SS-2027": "28", "Q-2027-04": "32"},
        ),
        # Easter Monday is 29 March.
        ("SS-2027", "2027-03-26", {"M-2027-04": "29", "M-2027-05": "28", "M-2027-06": "27", "Q-2027-03": "26"}),
        ("SW-2027", "2027-09-28", {"M-2027-10": "32", "M-2027-11": "33", "M-2027-12": "34", "Q-2028-01": "35"}),
        ("Q-2027-03", "2027-06-28", {"M-2027-07": "25", "M-2027-08": "26", "M-2027-09": "27"}),
    ],
)
def test_long_contracts_open_their_parts_at_each_parts_control_price(code, day, children):
    opened = [(child, 10, milli(price)) for child, price in children.items()]
    assert cascaded(day, code, children).legs(day) == [(code, -10, 31_000), *opened]


@pytest.mark.parametrize(
    ("code", "day", "children"),
    [
        ("M-2027-01", "2026-12-30", ["MGP-2027-01-01", "BoM-2027-01-02"]),
        ("BoM-2027-01-13", "2027-01-11", ["MGP-2027-01-13", "BoM-2027-01-14"]),
        # Before a weekend, and before Epiphany.
        ("BoM-2027-01-17", "2027-01-15", ["MGP-2027-01-17", "MGP-2027-01-18", "MGP-2027-01-19", "BoM-2027-01-20"]),
        ("BoM-2027-01-07", "2027-01-05", ["MGP-2027-01-07", "MGP-2027-01-08", "BoM-2027-01-09"]),
        # The last two days, and a Friday after which no session lists this month.
        ("BoM-2027-01-30", "2027-01-28", ["MGP-2027-01-30", "MGP-2027-01-31"]),
        ("BoM-2027-03-28", "2027-03-26", [f"MGP-2027-03-{day}" for day in (28, 29, 30, 31)]),
    ],
)
def test_months_and_balances_open_their_parts_at_their_own_control_price(code, day, children):
    case = cascaded(day, code, dict.fromkeys(children, "99"))
    assert case.legs(day) == [(code, -10, 31_000), *((child, 10, 31_000) for child in children)]


def test_a_balance_that_no_session_lists_moves_on_all_the_same():
    case = cascaded("2027-01-28", "M-2027-02", {}).until("2027-01-29")
    assert case.legs("2027-01-29") == [
        ("BoM-2027-02-02", -10, 31_000),
        ("MGP-2027-02-02", 10, 31_000),
        ("BoM-2027-02-03", 10, 31_000),
    ]


def test_a_part_without_todays_control_price_takes_its_latest_or_else_the_parents():
    case = Scenario("gme").trade("2027-06-25", "Q-2027-03", 10, "30").price("2027-06-25", {"M-2027-07": "25"})
    case.price("2027-06-28", {"Q-2027-03": "31"}).until("2027-06-28")
    assert [price for _code, _quantity, price in case.legs("2027-06-28")] == [31_000, 25_000, 31_000, 31_000]


def test_every_transaction_is_paid_at_its_own_price_on_delivery():
    months = {"M-2027-07": "25", "M-2027-08": "26", "M-2027-09": "27"}
    case = cascaded("2027-06-28", "Q-2027-03", months).until("2027-09-30")
    # Bought at 30 and closed at 31 over 92 days, then the three months.
    assert case.cash() == 10 * (92 * 1_000 - 31 * 25_000 - 31 * 26_000 - 30 * 27_000)
    assert (case.margin(), case.run.positions) == ({}, [])


def test_spot_has_no_margin_and_settles_at_the_trades_prices():
    case = Scenario("mibgas").trade("2026-12-25", "TVB DA Sa261226", 100, "30")
    case.trade("2026-12-26", "TVB WD Sa261226", -100, "32").trade("2026-12-26", "WD AVB Sa261226", 5, "20")
    case.price("2026-12-25", {"TVB DA Sa261226": "50"}).until("2026-12-26")
    assert [(each.contract.place, each.quantity, each.value) for each in case.deliveries()] == [
        ("TVB", 0, 200_000),
        ("AVB", 5, -100_000),
    ]
    assert (case.margin(), case.run.positions) == ({}, [])


def test_a_within_day_trade_after_midnight_corrects_its_gas_day():
    (delivery,) = Scenario("mibgas").trade("2026-12-27", "WD AVB Sa261226", 5, "20").until("2026-12-27").deliveries()
    assert (delivery.gas_day.day, delivery.value, delivery.correction) == (26, -100_000, True)
