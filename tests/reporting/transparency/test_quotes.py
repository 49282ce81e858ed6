import csv

from common.models import Alert
from reporting.transparency import quotes
from tests.reporting.transparency.conftest import ILLIQUID, LIQUID
from trading import market_data


def published(client):
    rows = client.get("/api/v1/public/quotes/").json()["results"]
    return [
        tuple([f"{line['quantity']}@{line['price']}" for line in row[side]] for side in ("bids", "asks"))
        for row in rows
    ]


def sales_seen_by(actor, product=LIQUID):
    return [line.quantity for line in market_data.book_view(actor.agent_id, product).sells]


def test_the_public_sees_the_book_as_it_stood_15_minutes_ago(market, client):
    market.order("sell", 5, "51")
    market.set_clock("2026-11-03 10:05")
    market.order("buy", 3, "49.5")
    market.run("2026-11-03 10:14:59")
    assert (published(client), sales_seen_by(market.cruz)) == ([], [5])
    market.run("2026-11-03 10:15")
    assert published(client) == [([], ["5@51.00"])]
    market.run("2026-11-03 10:20")
    market.run("2026-11-03 10:21")
    assert published(client)[1:] == [(["3@49.50"], ["5@51.00"])]
    assert "49.50" in client.get("/transparency/").text
    market.run("2026-11-03 18:45")
    rows = csv.DictReader(client.get("/transparency/quotes.csv").getvalue().decode().splitlines())
    assert [(row["at"][11:16], row["bid"], row["ask"]) for row in rows] == [
        ("10:00", "", "51.00"),
        ("10:05", "49.50", "51.00"),
        ("18:30", "", ""),
    ]
    assert not Alert.objects.exists()


def test_five_prices_are_shown_and_orders_are_not_added_up(market, client, monkeypatch):
    monkeypatch.setattr(quotes, "ROUND", 2)
    for price in (56, 55, 54, 53, 52, 51, 51):
        market.order("sell", 1, price)
    market.run("2026-11-03 11:00")
    assert published(client)[-1] == ([], ["1@51.00", "1@51.00", "1@52.00", "1@53.00", "1@54.00", "1@55.00"])
    assert Alert.objects.get().key.startswith("late-quotes")


def test_an_order_above_lis_is_shown_to_its_owner_alone(market, client):
    market.order("sell", 51, "51")
    market.order("sell", 50, "52")
    market.run("2026-11-03 10:15")
    assert published(client) == [([], ["50@52.00"])]
    assert (sales_seen_by(market.ana), sales_seen_by(market.cruz)) == ([51, 50], [50])


def test_an_illiquid_book_is_for_participants_alone(market, client):
    market.order("sell", 5, "51", ILLIQUID)
    market.run("2026-11-03 10:15")
    assert (published(client), sales_seen_by(market.cruz, ILLIQUID)) == ([], [5])


def test_what_is_left_after_a_deferred_trade_is_hidden_and_still_trades(market, client):
    market.trade(25, "51", offered=30)
    market.run("2026-11-03 10:15")
    assert (published(client), sales_seen_by(market.cruz)) == ([([], ["30@51.00"]), ([], [])], [])
    market.order("buy", 5, "51")
    assert sales_seen_by(market.ana) == []
