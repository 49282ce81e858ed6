import csv
from uuid import uuid4

import pytest
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from common.roles import StaffRole
from tests.factories import make_staff
from tests.trading.voice.conftest import ILLIQUID, LIQUID
from trading.models import Trade
from trading.voice import client_orders
from trading.voice.models import ClientOrder, Indication


def send(client, page, *arguments, query="", **fields):
    url = reverse(f"admin:trading_{page}", args=arguments) + query
    assert client.get(url).status_code == 200
    return client.post(url, {"key": uuid4(), "reason": "Thin book", **fields}, follow=True)


def test_a_dealer_takes_an_order_through_every_page(desk, ana, ben, client):
    client.force_login(desk.user)
    terms = {"product": ILLIQUID, "side": "buy", "quantity": 5, "price": "50", "conversation": "Chat 1"}
    assert "Worked by voice" in send(client, "clientorder_take", agent=ana.agent.pk, handling="voice", **terms).text
    order = ClientOrder.objects.get().pk
    assert "sent to Example Ben" in send(client, "clientorder_indicate", order, to_all="on").text
    assert "None is open" in send(client, "indication_retract", Indication.objects.get().pk).text
    assert "In the book: open" in send(client, "clientorder_put_in_book", order).text
    assert "Worked by voice" in send(client, "clientorder_work_by_voice", order).text
    assert "holds no order" in send(client, "clientorder_take_out", order, venue="Example Exchange").text
    assert "Example Exchange" in client.get(reverse("admin:trading_clientorder_change", args=[order])).text
    client.force_login(ana.user)
    page = client.get("/portal/voice/").text
    assert "Taken out with 5 left, to be managed at Example Exchange" in page
    assert "Thin book" not in page


def test_a_double_submit_makes_one_trade(desk, ana, ben, client):
    query = f"?order={desk.take(ana, 'B 9@50').pk}&order={desk.take(ben, 'S 9@50').pk}"
    client.force_login(desk.user)
    form = {"query": query, "key": uuid4(), "quantity": 2}
    assert "(section 5.3)" in send(client, "clientorder_match", price="51", **form).text
    assert "buys 2 at 50.00" in send(client, "clientorder_match", price="50", **form).text
    assert "had been sent before" in send(client, "clientorder_match", price="50", **form).text
    assert Trade.objects.count() == 1


def test_supervision_searches_and_exports_a_record_that_cannot_change(desk, ana, ben, client):
    order = desk.take(ana, "B 9@50")
    desk.take(ben, "S 9@50", LIQUID)
    client_orders.take_out(desk.why("Better offer elsewhere"), order, "Example Exchange")
    client.force_login(make_staff(StaffRole.SUPERVISION))
    found = client.get(reverse("admin:trading_decision_changelist"), {"q": "elsewhere"})
    assert found.context["cl"].result_count == 1
    file = send(client, "decision_export", since="2026-11-03", until="2026-11-03", words="Ana", format="csv")
    rows = list(csv.DictReader(file.content.decode("utf-8-sig").splitlines()))
    assert [(row["user"], row["decision"], row["orders"], row["why"]) for row in rows] == [
        (desk.user.username, "work", str(order.pk), "Best conditions for the client"),
        (desk.user.username, "take_out", str(order.pk), "Better offer elsewhere"),
    ]
    with pytest.raises(DatabaseError), transaction.atomic():
        connection.cursor().execute("UPDATE trading_decision SET reason = ''")
