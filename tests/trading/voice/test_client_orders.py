from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from common import clock
from tests.factories import make_staff
from tests.trading.voice.conftest import ILLIQUID
from tests.trading.voice.test_applications import refused
from trading import order_entry
from trading.models import Order
from trading.order_requests import Modification, OrderRequest
from trading.recordings.upload import add_recording
from trading.voice import client_orders
from trading.voice.decisions import Discretion


def sells(client, quantity):
    order_entry.place(client.actor, OrderRequest("own", ILLIQUID, "sell", quantity, Decimal(50)))


def test_an_order_needs_the_record_of_its_own_clients_call(desk, ana, ben, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    recording = add_recording(desk.user, ana.agent, clock.now(), "", ContentFile(b"OggS a call"))
    with refused("record_required"):
        desk.take(ana, "B 5@50", conversation=" ")
    with refused("wrong_recording"):
        desk.take(ben, "B 5@50", recording=recording)
    assert desk.take(ana, "B 5@50", recording=recording, conversation="").recording == recording


def test_a_decision_needs_a_dealer_and_a_reason(desk, ana):
    order = desk.take(ana, "B 5@50")
    with refused("permission_denied"):
        client_orders.cancel(Discretion(make_staff(), "Asked to"), order)
    with refused("reason_required"):
        client_orders.cancel(desk.why(" "), order)


def test_an_order_lasts_thirty_days_at_most(desk, ana, set_clock):
    with refused("bad_validity"):
        desk.take(ana, "B 5@50", good_till=date(2026, 12, 4))
    orders = desk.take(ana, "B 5@50"), desk.take(ana, "B 5@50", good_till=date(2026, 12, 3))
    set_clock("2026-11-04 00:01")
    client_orders.expire_due()
    assert list(client_orders.orders_of(ana.actor).values_list("pk", "status")) == [
        (orders[1].pk, "working"),
        (orders[0].pk, "expired"),
    ]


def test_only_what_has_not_traded_moves_between_the_book_and_voice(desk, ana, ben):
    order = desk.take(ana, "B 10@50", to_book=True, good_till=date(2026, 11, 10))
    assert (order.book_order.agent, order.book_order.entered_by) == (ana.agent, desk.user)
    sells(ben, 4)
    client_orders.work_by_voice(desk.why(), order)
    assert (order.left, Order.objects.filter(status="open").count()) == (6, 0)
    desk.match([order, desk.take(ben, "S 1@50")], 1, "50")
    client_orders.put_in_book(desk.why(), order)
    assert Order.objects.get(status="open").quantity == 5


def test_an_order_that_the_book_refuses_is_not_taken(desk, ana):
    sells(ana, 4)
    with refused("self_match"):
        desk.take(ana, "B 10@50", to_book=True)


def test_taking_out_withdraws_from_the_book_in_the_same_transaction(desk, ana, ben, monkeypatch):
    order = desk.take(ana, "B 10@50", to_book=True)
    with monkeypatch.context() as patched, pytest.raises(ZeroDivisionError):
        patched.setattr(Discretion, "record", lambda *_: 1 / 0)
        client_orders.take_out(desk.why(), order, "Example Exchange")
    sells(ben, 4)
    client_orders.take_out(desk.why(), order, "Example Exchange")
    assert (order.status, Order.objects.get(agent=ana.agent).status) == ("taken_out", "cancelled")
    assert order.events.last().text == "Taken out with 6 left, to be managed at Example Exchange."


def test_an_order_that_has_traded_cannot_be_taken_out(desk, ana, ben):
    order = desk.take(ana, "B 10@50", to_book=True)
    sells(ben, 10)
    with refused("order_not_open"):
        client_orders.take_out(desk.why(), order, "Example Exchange")
    assert ana.api.get("/api/v1/voice-orders/").json()["results"][0]["remaining"] == 0


def test_a_limit_that_the_client_changed_in_the_book_is_not_revived(desk, ana):
    order = desk.take(ana, "B 10@50", to_book=True)
    order_entry.modify(ana.actor, order.book_order_id, Modification(price=Decimal(45)))
    with refused("changed_by_client"):
        client_orders.work_by_voice(desk.why(), order)
    client_orders.cancel(desk.why(), order)
    assert Order.objects.get().status == "cancelled"
