import io
import json
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

pytestmark = pytest.mark.django_db


@pytest.fixture
def replay(tmp_path):
    def run(venue, until, trades, prices="date,product,price\n", encoding="utf-8"):
        """Each trade is a day, product, quantity and price: A buys from B."""
        rows = ["time,agent,action,ref,product,side,quantity,price"]
        for number, (day, product, quantity, price) in enumerate(trades):
            for agent, side in ("B", "sell"), ("A", "buy"):
                rows.append(f"{day}T11:00:00,{agent},new,{agent}{number},{product},{side},{quantity},{price}")
        (tmp_path / "orders.csv").write_text("\n".join(rows))
        (tmp_path / "prices.csv").write_text(prices, encoding)
        flags = ["--venue", venue, "--prices", tmp_path / "prices.csv", *(["--until", until] if until else [])]
        call_command("replay", tmp_path / "orders.csv", *flags, stdout=(out := io.StringIO()))
        result = json.loads(out.getvalue())
        assert result["rejected"] == []
        return result

    return run


QUARTER = [("2026-12-28", "FGE Q1-27", 120, "30.000")]
PRICES = "date,product,price\n2026-12-28,FGE Q1-27,30\n2026-12-30,FGE Q1-27,31.000\n2026-12-31,FGE M Jan-27,32.001\n"


def of_a(rows, *keys):
    return [tuple(row[key] for key in keys) for row in rows if row["agent"] == "A"]


def test_a_quarter_up_to_its_cascade(replay):
    result = replay("omip", "2026-12-30", QUARTER, PRICES)
    months = ["FGE M Jan-27", "FGE M Feb-27", "FGE M Mar-27"]
    assert of_a(result["positions"], "product", "quantity") == [(month, 120) for month in months]
    assert of_a(result["cascades"], "date", "product", "quantity", "price") == [
        ("2026-12-30", "FGE Q1-27", -120, "31.000"),
        *(("2026-12-30", month, 120, "31.000") for month in months),
    ]
    assert of_a(result["margin"], "date", "amount") == [
        ("2026-12-28", "0.00"),
        ("2026-12-29", "0.00"),
        ("2026-12-30", "10800.00"),
    ]
    assert result["deliveries"] == []
    assert [each["product"] for each in result["stand_ins"]] == ["FGE Q1-27", *months]


def test_a_quarter_to_the_end_of_its_delivery(replay):
    result = replay("omip", "2027-03-31", QUARTER, PRICES)
    deliveries = of_a(result["deliveries"], "gas_day", "quantity_mwh", "value")
    assert (len(deliveries), deliveries[0], result["positions"]) == (90, ("2027-01-01", 120, "-3840.12"), [])
    amounts = of_a(result["margin"], "amount") + of_a(result["deliveries"], "value")
    assert sum(Decimal(amount) for (amount,) in amounts) == -324_000


def test_a_position_stays_until_its_last_gas_day_and_later_trades_are_left_out(replay):
    result = replay("omip", "2027-01-30", [*QUARTER, ("2027-02-01", "FGE Q2-27", 120, "30")])
    assert of_a(result["positions"], "product") == [("FGE M Jan-27",), ("FGE M Feb-27",), ("FGE M Mar-27",)]
    assert result["deliveries"][-1]["gas_day"] == "2027-01-30"


def test_months_bear_the_code_of_their_day(replay):
    result = replay("mibgas", "2026-12-30", [("2026-12-28", "GQES 27Q1", 10, "30")])
    assert of_a(result["positions"], "product") == [("GMAES 2701",), ("GMES 2702",), ("GMES 2703",)]


def test_a_gme_month_has_no_margin_and_runs_down_to_dailies(replay):
    prices = "date,product,price\n2026-12-30,M-2027-01,31\n"
    result = replay("gme", "2026-12-31", [("2026-12-28", "M-2027-01", 10, "30")], prices)
    dailies = [(f"MGP-2027-01-0{day}",) for day in range(1, 6)]
    assert (of_a(result["positions"], "product"), result["margin"]) == ([*dailies, ("BoM-2027-01-06",)], [])


def test_spot_trades_and_delivers_on_holidays(replay):
    result = replay("mibgas", "2026-12-26", [("2026-12-25", "TVB DA Sa261226", 7, "30.01")])
    assert of_a(result["deliveries"], "gas_day", "quantity_mwh", "value") == [("2026-12-26", 7, "-210.07")]


def test_a_gas_day_without_its_index_has_no_value(replay):
    prices = "date,product,price\n2027-01-01,lpi,30.001\n"
    result = replay("mibgas", "2027-01-02", [("2026-12-28", "PVB LPI 2701", 1, "-0.100")], prices)
    assert of_a(result["deliveries"], "quantity_mwh", "value") == [(1, "-29.901"), (1, None)]
    assert result["held"] == [{"gas_day": "2027-01-02", "index": "PVB-LPI"}]


def test_prices_as_people_save_them(replay):
    saved = "Precios\n\nPrecio;Fecha;Producto\n30;28/12/2026;fge q1-27\n31,000;30/12/2026; FGE_Q1-27 \n"
    assert replay("omip", "2026-12-30", QUARTER, saved, "utf-16") == replay("omip", "2026-12-30", QUARTER, PRICES)


def test_every_bad_price_is_named(replay):
    bad = PRICES + "2026-12-30,FGE Q1-27,31.5\n2026-12-30,GMES 2702,1\n2026-12-29,FGE Q1-27,1.0001\n"
    with pytest.raises(CommandError) as refusal:
        replay("omip", "2026-12-30", QUARTER, bad)
    heading, clash, code, decimals = str(refusal.value).splitlines()
    assert (refusal.value.returncode, "prices.csv" in heading) == (2, True)
    assert clash.startswith("Row 5, column price: Row 3 gives another price")
    assert code.startswith("Row 6, column product: “GMES 2702” is not a contract code")
    assert decimals.startswith("Row 7, column price: “1.0001” has more than 3 decimals")


def test_prices_need_a_last_day(replay):
    with pytest.raises(CommandError, match="--prices needs --until"):
        replay("omip", None, QUARTER)
