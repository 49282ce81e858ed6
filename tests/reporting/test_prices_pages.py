from decimal import Decimal

import pytest

from reporting.chart import price_levels
from tests.pages import table_rows

FEBRUARY = ["GMES 2702", "1 Feb 2027 – 28 Feb 2027"]


def test_the_front_page_shows_the_seven_figures_and_a_chart(client, closed_day):
    page = client.get("/")
    assert table_rows(page) == [[*FEBRUARY, "30.15", "30.00", "30.20", "30.40", "29.90", "1.25", "2,800"]]
    assert "<polyline" in page.text
    assert "1 contract without a price" in page.text


def test_before_the_close_the_auction_price_stands_above_the_last_closed_day(client, closed_day, publish):
    publish("GMES 2702", "2026-11-03", closed=False, auction="31.05")
    today, yesterday = table_rows(client.get("/"))
    assert today == [*FEBRUARY, "–", "31.05", "–", "–", "–", "–", "–"]
    assert yesterday[2] == "30.15"


def test_a_correction_replaces_what_was_published(client, closed_day, publish):
    publish("GMES 2702", "2026-11-02", version=2, reference="30.10", volume_mwh=1400)
    assert [row[2] for row in table_rows(client.get("/"))] == ["30.10"]


def test_day_links_skip_days_without_prices(client, publish):
    for day in ("2026-10-29", "2026-10-30", "2026-11-02"):
        publish("GMES 2702", day, reference="30")
    page = client.get("/?day=2026-10-30").text
    assert 'rel="prev" href="?day=2026-10-29"' in page
    assert 'rel="next" href="?day=2026-11-02"' in page


def test_a_new_market_shows_what_it_lists(client, publish):
    assert "GMES 2702" in client.get("/").text


def test_a_months_listings_are_one_history(client, publish):
    publish("GMES 2612", "2026-10-30", reference="30", volume_mwh=310)
    publish("GMAES 2612", "2026-11-02", reference="32", volume_mwh=620)
    publish("GMES 2701", "2026-11-02", reference="40", volume_mwh=310)
    page = client.get("/contracts/mibgas/GMES 2612/")
    assert [row[:3] for row in table_rows(page)] == [
        ["2 Nov 2026", "GMAES 2612", "32.000"],
        ["30 Oct 2026", "GMES 2612", "30.00"],
    ]
    [series] = page.context["chart"].series
    assert [(mark.x, mark.y, mark.bar_height) for mark in series.marks] == [(25, 100, 50), (75, 0, 100)]


@pytest.mark.parametrize(
    ("low", "high", "levels"),
    [("29.3", "32.1", "29 30 31 32 33"), ("30", "30", "29.99 30 30.01"), ("-0.35", "0.1", "-0.4 -0.2 0 0.2")],
)
def test_the_price_axis_has_round_levels_around_the_prices(low, high, levels):
    assert price_levels(Decimal(low), Decimal(high)) == [Decimal(level) for level in levels.split()]


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/?day=2026-02-30", 400),
        ("/?day=9999-12-31", 200),
        ("/contracts/mibgas/GMES 2713/", 404),
        ("/contracts/nowhere/GMES 2702/", 404),
        ("/prices/2026-02-30.csv", 404),
        ("/prices/2026-11-01.csv", 404),
        ("/prices/2026-11-02.doc", 404),
    ],
)
def test_odd_addresses_get_a_proper_answer(client, closed_day, address, status):
    assert client.get(address).status_code == status
