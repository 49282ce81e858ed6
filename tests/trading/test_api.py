import pytest

from tests.trading.conftest import MONTH
from trading.models import Order
from trading.sessions import run_due_steps

pytestmark = pytest.mark.usefixtures("continuous")

ORDERS = "/api/v1/orders/"
BOOK = f"/api/v1/books/{MONTH}/"
SALE = {"ref": "s1", "product": MONTH, "side": "sell", "quantity": 10, "price": "30.10"}


def post(trader, **changes):
    return trader.api.post(ORDERS, SALE | changes, format="json")


def test_an_order_is_created_once(ana):
    first, again, other = post(ana), post(ana, price="30.1"), post(ana, quantity=11)
    assert (first.status_code, first.json()) == (201, {"id": Order.objects.get().pk, "ref": "s1", "status": "open"})
    assert (again.status_code, again.json()) == (200, first.json())
    assert (other.status_code, other.json()["code"]) == (409, "ref_in_use")


def test_a_reference_is_private_to_its_agent(ana, ben):
    assert post(ana).json()["id"] != post(ben).json()["id"]


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"price": "30.105"}, "price_off_tick", "0.01 €/MWh (rule 4.3.2)"),
        ({"quantity": 0}, "quantity_out_of_range", "from 1 to 20000"),
        ({"quantity": 1.5}, "invalid", "quantity"),
        ({"price": "NaN"}, "invalid", "price"),
        ({"side": "long"}, "invalid", "side"),
        ({"validty": "carry"}, "invalid", "validty"),
        ({"product": "GMES 2713"}, "unknown_product", "GMES 2713"),
    ],
)
def test_a_refusal_has_a_code_and_names_its_cause(ana, changes, code, words):
    response = post(ana, **changes)
    assert (response.status_code, response.json()["code"]) == (400, code)
    assert words in response.json()["detail"]
    assert not Order.objects.exists()


def test_an_order_is_modified_and_withdrawn(ana):
    address = f"{ORDERS}{post(ana).json()['id']}/"
    modified = ana.api.patch(address, {"quantity": 7, "price": "30.2"}, format="json").json()
    assert (modified["quantity"], modified["price"], modified["status"]) == (7, "30.20", "open")
    assert ana.api.delete(address).json()["status"] == "cancelled"
    again = ana.api.delete(address)
    assert (again.status_code, again.json()["code"]) == (409, "order_not_open")


def test_an_agent_sees_only_its_own_orders(ana, ben):
    address = f"{ORDERS}{post(ana).json()['id']}/"
    assert ben.api.get(ORDERS).json() == {"results": [], "next": None}
    assert ben.api.get(address).status_code == ben.api.delete(address).status_code == 404


def test_orders_are_filtered_and_paged(ana):
    for number in range(3):
        post(ana, ref=f"s{number}")
    post(ana, ref="quarter", product="GQES 27Q2")
    page = ana.api.get(ORDERS, {"product": "gmes_2702", "status": "open", "limit": 2}).json()
    rest = ana.api.get(page["next"]).json()
    assert [order["ref"] for order in page["results"] + rest["results"]] == ["s2", "s1", "s0"]


def test_each_side_sees_its_own_half_of_a_trade(ana, ben, cruz):
    post(ana)
    post(ben, ref="b1", side="buy", quantity=4)
    [sold], [bought] = (trader.api.get("/api/v1/trades/").json()["results"] for trader in (ana, ben))
    assert (sold["side"], sold["ref"], sold["price"], sold["quantity"]) == ("sell", "s1", "30.10", 4)
    assert (bought["side"], bought["ref"], bought["product"], bought["id"]) == ("buy", "b1", MONTH, sold["id"])
    assert cruz.api.get("/api/v1/trades/").json()["results"] == []


def test_the_continuous_book_is_anonymous(ana, ben):
    post(ana, ref="secret")
    own = post(ben, price="30.20", quantity=5).json()["id"]
    post(ben, ref="b1", side="buy", quantity=4)
    response = ben.api.get(BOOK)
    book = response.json()
    lines = [(line["price"], line["quantity"], line["cumulative"], line["own_order"]) for line in book["sells"]]
    assert lines == [("30.10", 6, 6, None), ("30.20", 5, 11, own)]
    assert [book["summary"][name] for name in ("ask", "last_price", "net_position")] == ["30.10", "30.10", 4]
    assert [trade["own_side"] for trade in book["trades"]] == ["buy"]
    assert not any(word in response.content.decode() for word in ("secret", ana.agent.name, ana.agent.eic))


@pytest.mark.parametrize("time", ["09:00", "09:31"])
def test_an_auction_shows_only_own_orders_and_an_indicator(ana, ben, cruz, set_clock, time):
    set_clock("2026-11-04 09:00")
    post(ana)
    post(ben, price="30.50")
    set_clock(f"2026-11-04 {time}")
    run_due_steps()
    assert [line["price"] for line in ben.api.get(BOOK).json()["sells"]] == ["30.50"]
    assert cruz.api.get(BOOK).json()["sells"] == []
    summaries = {summary["product"]: summary for summary in cruz.api.get("/api/v1/books/").json()["results"]}
    assert (summaries[MONTH]["has_orders"], summaries[MONTH]["ask"]) == (True, None)
    assert not summaries["GQES 27Q2"]["has_orders"]
