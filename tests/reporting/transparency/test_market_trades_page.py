"""Rule 7.2: agents see the market's trades, without names, and no deferred one early."""

from django.urls import reverse
from lxml import html

from common.models import User
from tests.factories import make_staff
from tests.trading.conftest import Trader
from trading.models import Trade
from trading.trade_cancellation import cancel_trades


def listed(client, **asked):
    page = html.fromstring(client.get(reverse("portal:market_trades"), asked).content)
    return [[cell.text_content() for cell in row] for row in page.xpath("//tbody/tr")]


def test_a_past_day_shows_what_stands_and_names_nobody(db, client, set_clock):
    set_clock("2026-11-03 10:00")
    ana, ben, cruz = Trader("Ana"), Trader("Ben"), Trader("Cruz")
    ana.place("S 150@30.5")
    ben.place("B 100@30.5")
    ben.place("B 50@30.5")
    cancel_trades(make_staff("operations"), [Trade.objects.get(quantity=50)], "An error")
    set_clock("2026-11-05 10:00")
    client.force_login(cruz.user)
    expected = [["10:00:00", "GMES 2702", "Continuous market", "30.50", "100", "2,800"]]
    assert listed(client) == listed(client, day="2026-11-03", product="gmes") == expected
    assert listed(client, day="2026-11-04") == listed(client, product="GQES") == []
    assert client.get(reverse("portal:market_trades"), {"day": "soon"}).status_code == 400


def test_a_deferred_trade_waits_for_its_volume_to_be_public(market, client):
    market.trade(5, "50")
    market.trade(30, "51")
    for moment, prices in (
        ("2026-11-03 10:14", []),
        ("2026-11-03 10:15", ["50.00"]),
        ("2026-11-06 10:00", ["50.00"]),
        ("2026-12-02 09:00", ["51.00", "50.00"]),
    ):
        market.run(moment)
        client.force_login(User.objects.get(pk=market.cruz.user_id))
        assert [row[3] for row in listed(client)] == prices, moment
