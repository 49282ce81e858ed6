import json

import pytest

from tests.factories import api_client_for, make_agent_user
from tests.trading.conftest import MONTH
from trading.models import Order

pytestmark = pytest.mark.usefixtures("continuous")

BATCH, CANCEL_ALL = "/api/v1/orders/batch/", "/api/v1/orders/cancel-all/"
OTHER_MONTH = "GMES 2701"


def sale(ref, **changes):
    return {"ref": ref, "product": MONTH, "side": "sell", "quantity": 10, "price": "30.10"} | changes


def open_refs(trader):
    return sorted(trader.agent.orders.filter(status="open").values_list("ref", flat=True))


def test_each_order_of_a_batch_is_answered_in_its_place(ana, ben):
    ben.place("B 10@30.10")
    orders = [
        *(sale("a"), sale("b", quantity="many"), sale("c"), None, sale("d", side="buy")),
        *(sale("c"), sale("c", quantity=11), sale("e", product="GMES 2713"), sale("f", product=OTHER_MONTH)),
    ]
    results = ana.api.post(BATCH, {"orders": orders}).json()["results"]
    assert [(each["http_status"], each["ref"], each.get("status") or each["code"]) for each in results] == [
        (201, "a", "filled"),
        (400, "b", "invalid"),
        (201, "c", "open"),
        (400, None, "invalid"),
        (400, "d", "self_match"),
        (200, "c", "open"),
        (409, "c", "ref_in_use"),
        (400, "e", "unknown_product"),
        (201, "f", "open"),
    ]
    assert results[1]["detail"].startswith("quantity:")
    again = ana.api.post(BATCH, {"orders": orders}).json()["results"]
    assert [each.get("id") for each in again] == [each.get("id") for each in results]
    assert open_refs(ana) == ["c", "f"]


def test_a_full_batch_with_long_references_fits_the_body(ana):
    body = json.dumps({"orders": [sale(f"{n:03}" + "ñ" * 61) for n in range(100)]}, indent=16)
    assert len(body) > 64 * 1024
    results = ana.api.post(BATCH, body, content_type="application/json").json()["results"]
    assert [each["http_status"] for each in results] == [201] * 100


@pytest.mark.parametrize(
    "body",
    [{}, {"orders": []}, {"orders": sale("a")}, {"orders": [sale("a")] * 101}, {"orders": [sale("a")], "atomic": True}],
)
def test_a_malformed_batch_enters_nothing(ana, body):
    response = ana.api.post(BATCH, body)
    assert (response.status_code, response.json()["code"]) == (400, "invalid")
    assert not Order.objects.exists()


@pytest.mark.parametrize(
    ("scope", "left"),
    [
        ({}, []),
        ({"side": "buy"}, ["other", "sale"]),
        ({"product": MONTH}, ["other"]),
        ({"product": MONTH, "side": "sell"}, ["bid", "other"]),
    ],
)
def test_cancel_all_takes_out_the_agents_own_orders_in_scope(ana, ben, scope, left):
    ana.place("S 10@31", ref="sale")
    ana.place("B 10@29", ref="bid")
    ana.place("S 10@31", OTHER_MONTH, ref="other")
    ben.place("S 10@31", ref="bens")
    answer = ana.api.post(CANCEL_ALL, scope).json()
    assert {each["ref"] for each in answer["cancelled"]} == {"sale", "bid", "other"} - set(left)
    assert (answer["still_open"], open_refs(ana), open_refs(ben)) == ([], left, ["bens"])


def test_cancel_all_reports_what_an_auction_being_matched_holds(ana, ben, set_clock):
    set_clock("2026-11-03 09:00")
    ana.place("S 10@30", ref="matched")
    ana.place("S 10@31", ref="held")
    ben.place("B 10@30")
    set_clock("2026-11-03 09:31")
    answer = ana.api.post(CANCEL_ALL).json()
    assert answer["cancelled"] == []
    assert [(each["ref"], each["product"], each["code"]) for each in answer["still_open"]] == [
        ("held", MONTH, "withdrawal_during_matching")
    ]


def test_a_mistaken_or_forbidden_cancel_all_takes_out_nothing(ana):
    ana.place("S 10@31", ref="sale")
    reader = api_client_for(make_agent_user(ana.agent, "read_only"), ana.agent)
    assert ana.api.post(CANCEL_ALL, {"prodct": OTHER_MONTH}).json()["code"] == "invalid"
    assert ana.api.post(CANCEL_ALL, {"product": "GMES 2713"}).json()["code"] == "unknown_product"
    assert reader.post(CANCEL_ALL).status_code == reader.post(BATCH, {"orders": [sale("a")]}).status_code == 403
    assert open_refs(ana) == ["sale"]
