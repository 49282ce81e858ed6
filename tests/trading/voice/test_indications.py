from decimal import Decimal

import pytest

from agents.models import Message
from products.instruments.models import Instrument
from tests.factories import make_agent
from tests.trading.voice.conftest import ILLIQUID
from tests.trading.voice.test_applications import refused
from trading.voice import client_orders, indications
from trading.voice.indications import Interest
from trading.voice.models import Answer, Indication

BUYS = Interest(ILLIQUID, "buy", 5, Decimal(49))


def seen_by(client):
    return client.api.get("/api/v1/indications/?open=true").json()["results"]


def answer(client, quantity=5, price="50.00"):
    path = f"/api/v1/indications/{Indication.objects.get().pk}/answer/"
    return client.api.post(path, {"quantity": quantity, "price": price}, format="json")


def test_only_recipients_see_and_answer_and_nobody_is_named(desk, ana, ben, cruz, client):
    indications.send(desk.why(), BUYS, [ben.agent], desk.take(ana, "B 10@50"))
    assert (seen_by(ana), seen_by(cruz), answer(cruz).status_code) == ([], [], 404)
    assert [answer(ben).status_code, answer(ben).status_code, Answer.objects.count()] == [200, 200, 1]
    [shown] = seen_by(ben)
    assert set(shown) == {"id", "product", "side", "quantity", "price", "sent_at", "ends_at", "open", "answer"}
    assert (shown["quantity"], Decimal(shown["price"]), Decimal(shown["answer"]["price"])) == (5, 49, 50)
    client.force_login(ben.user)
    page = client.get("/portal/voice/").text
    assert ILLIQUID in page
    assert "Example Ana" not in page + Message.objects.get(agent=ben.agent).text
    assert "Example Ben" not in ana.api.get("/api/v1/voice-orders/").text


def test_all_means_the_segments_other_participants_who_see_no_rivals_answer(desk, ana, ben, cruz):
    outsider, order = make_agent(), desk.take(ana, "B 10@50")
    with refused("bad_recipient"):
        indications.send(desk.why(), BUYS, [outsider], order)
    with refused("no_recipient"):
        indications.send(desk.why(), BUYS, [], order)
    indications.send(desk.why(), BUYS, None, order)
    assert set(Indication.objects.get().recipients.all()) == {ben.agent, cruz.agent}
    answer(ben)
    assert seen_by(cruz)[0]["answer"] is None


@pytest.mark.parametrize("terms", [("buy", 11), ("buy", 5, Decimal("50.01")), ("sell",)])
def test_it_shows_no_more_than_the_order_allows(desk, ana, ben, terms):
    order = desk.take(ana, "B 10@50")
    with refused("beyond_instructions"):
        indications.send(desk.why(), Interest(ILLIQUID, *terms), None, order)


def test_it_ends_with_its_order(desk, ana, ben):
    order = desk.take(ana, "B 10@50")
    indications.send(desk.why(), BUYS, None, order)
    client_orders.cancel(desk.why(), order)
    assert (seen_by(ben), answer(ben).json()["code"]) == ([], "indication_ended")


def test_it_includes_its_instrument_and_ends_on_time(desk, ben, set_clock):
    indications.send(desk.why(), Interest(ILLIQUID, "sell", minutes=10), None)
    assert Instrument.objects.get().code == ILLIQUID
    assert answer(ben, price="50.0001").json()["code"] == "price_off_tick"
    set_clock("2026-11-03 10:11")
    assert seen_by(ben) == []
