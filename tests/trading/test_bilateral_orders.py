"""Order entry at the CIMD OTF, from the API to the tables."""

from decimal import Decimal

import pytest

from common.errors import Refused
from tests.factories import make_staff
from tests.trading import bilateral
from tests.trading.bilateral import ORDERS, POWER
from trading import order_entry, screening
from trading.models import Book, JournalEntry, Order, Trade
from trading.order_requests import Modification, OrderRequest
from trading.proofs import outcomes, tables

participants = bilateral.participants


def faults():
    return [*outcomes.find_faults(), *tables.find_faults()]


def test_a_dated_order_keeps_its_numbers_over_a_reduction_and_a_weekend(participants, set_clock):
    ana, ben = participants
    first, second = ana.send(validity="2026-11-09"), ana.send(validity="2026-12-06")
    reduced = ana.modify(first, quantity=6)
    assert (reduced["validity"], reduced["case_number"], reduced["priority_number"]) == ("2026-11-09", 1, 1)
    raised = ana.modify(second, quantity=11)
    assert (raised["id"], raised["case_number"], raised["priority_number"]) == (second["id"], 2, 3)
    set_clock("2026-11-09 08:00")
    taker = ben.order(ben.send("buy", 4, type="minvol", min_quantity=3))
    assert (taker["status"], taker["min_quantity"], ana.order(first)["quantity"]) == ("filled", 3, 2)
    set_clock("2026-11-09 20:00")
    assert ana.api.delete(f"{ORDERS}{second['id']}/").json()["status"] == "cancelled"
    assert ana.order(first)["status"] == "expired"
    assert faults() == []


@pytest.mark.parametrize("book_is_open", [False, True])
def test_a_refusal_cites_the_venues_section_and_changes_nothing(participants, book_is_open):
    ana, _ben = participants
    if book_is_open:
        ana.send()
    before = [model.objects.count() for model in (Book, JournalEntry, Order)]
    for terms, code, section in [
        ({"type": "iceberg", "peak": 2}, "type_not_offered", "5.1.1.2.1"),
        ({"type": "minvol", "min_quantity": 11}, "bad_min_quantity", "5.1.1.2.1"),
        ({"validity": "2026-12-07"}, "date_out_of_range", "5.1.1.2.2"),
        ({"validity": "carry"}, "validity_not_offered", "5.1.1.2.2"),
        ({"quantity": 20_001}, "quantity_out_of_range", "5.1.1.2.4"),
        ({"algorithm": "NOBODYS"}, "unknown_algorithm", "5.1.1.2.5"),
    ]:
        answer = ana.send(**terms)
        assert answer["code"] == code
        assert answer["detail"].endswith(f" (section {section}).")
        assert "rule" not in answer["detail"]
    assert ana.send(validity="2026-11-31")["code"] == "invalid"
    assert [model.objects.count() for model in (Book, JournalEntry, Order)] == before


def test_each_order_of_a_batch_finds_the_credit_that_the_last_one_left(participants, monkeypatch):
    ana, ben = participants

    def five_in_all(book, agent_id):
        return {ana.agent.pk: 5 - sum(Trade.objects.values_list("quantity", flat=True))}

    ana.send()
    monkeypatch.setattr(screening, "_sources", [five_in_all])
    batch = {"orders": [ben.terms("buy", quantity) for quantity in (3, 3, 2)]}
    results = ben.api.post(f"{ORDERS}batch/", batch, format="json").json()["results"]
    assert [result["status"] for result in results] == ["filled", "open", "filled"]
    assert faults() == []


def test_a_bad_first_order_of_a_batch_does_not_keep_the_book_shut(participants):
    ana, _ben = participants
    batch = {"orders": [ana.terms(type="minvol"), ana.terms()]}
    results = ana.api.post(f"{ORDERS}batch/", batch, format="json").json()["results"]
    assert [result["http_status"] for result in results] == [400, 201]


def test_staff_work_an_order_on_a_clients_behalf(participants):
    ana, ben = participants
    staff, request = make_staff("operations"), OrderRequest("call-1", POWER, "sell", 10, Decimal(55))
    with pytest.raises(Refused, match="Only the operator's staff"):
        order_entry.place_for(ben.user, ana.agent.pk, request)
    number = order_entry.place_for(staff, ana.agent.pk, request).id
    order_entry.modify_for(staff, ana.agent.pk, number, Modification(quantity=4))
    with pytest.raises(Refused, match="no such order"):
        order_entry.cancel_for(staff, ben.agent.pk, number)
    order_entry.cancel_for(staff, ana.agent.pk, number)
    order = Order.objects.get()
    assert (order.agent, order.entered_by, order.quantity, order.status) == (ana.agent, staff, 4, "cancelled")
