from tests.trading.credit.conftest import FEBRUARY, JANUARY, set_thresholds
from trading import order_entry


def tradable(book):
    return [(line["quantity"], line["tradable"]) for line in book["sells"]]


def events(participant, kind):
    found = participant.get("feed/", cursor="start", limit=1000)["events"]
    return [event["data"] for event in found if event["type"] == kind]


def test_each_participant_sees_what_it_can_trade_and_no_name(ana, ben, cruz):
    ben.limit(ana, 0)
    ben.place("S 5@50")
    cruz.place("S 6@51")
    book = ana.book()
    assert tradable(book) == [(5, 0), (6, 6)]
    assert (book["summary"]["ask"], book["summary"]["tradable_ask"]) == ("50.00", "51.00")
    assert tradable(cruz.book()) == [(5, 5), (6, 0)]
    assert "Example" not in str(book) and ben.agent.eic not in str(book)


def test_a_part_is_rounded_down_so_that_it_tells_no_limit(ana, ben):
    ben.place("S 100@50")
    seen = []
    for megawatts in (20, 37, 49):
        ben.limit(ana, megawatts * 744)
        seen.append(ana.book())
    assert seen[0] == seen[1] == seen[2]
    assert tradable(seen[0]) == [(100, 20)]
    assert ana.place("B 20@50", type="fok").filled == 20


def test_one_counterpartys_lines_share_its_room_and_all_or_none_needs_it_all(ana, ben):
    ana.limit(ben, 6 * 744)
    ben.place("S 7@49", type="aon")
    for text in ("S 4@50", "S 4@51", "S 4@52"):
        ben.place(text)
    assert tradable(ana.book()) == [(7, 0), (4, 4), (4, 2), (4, 0)]


def test_the_feed_restricts_a_line_when_a_trade_elsewhere_uses_the_limit(ana, ben, cruz):
    ana.limit(ben, 744)
    ben.place("S 1@50")
    assert ana.get("feed/")["restricted"] == []
    ben.place("S 1@50", FEBRUARY)
    ana.place("B 1@50", FEBRUARY)
    restricted = [{"product": JANUARY, "line": ana.book()["sells"][0]["id"], "tradable": 0}]
    assert ana.get("feed/")["restricted"] == ana.get("feed/snapshot/")["restricted"] == restricted
    assert cruz.get("feed/")["restricted"] == []


def test_five_prices_are_shown_however_long_the_queue_and_the_rest_on_request(ana, ben):
    prices = [50] * 101 + [51, 52, 53, 54, 55]
    order_entry.place_batch(ben.actor, [ben.request(f"S 1@{price}") for price in prices])
    book, whole = ana.book(), ana.book(whole="true")
    assert (book["sells"][-1]["price"], book["complete"]) == ("54.00", False)
    assert (len(whole["sells"]), whole["complete"]) == (106, True)


def test_an_order_above_lis_is_shown_to_its_owner_alone(ana, ben):
    set_thresholds(liquid=True, pre_trade_lis=10 * 744)
    ana.limit(ben, 0)
    ben.place("S 11@49.37")
    assert not ana.book()["summary"]["has_orders"]
    ben.place("S 10@50")
    assert [line["quantity"] for line in ben.book()["sells"]] == [11, 10]
    doors = [ana.book(), ana.get("books/"), ana.get("feed/", cursor="start"), ana.get("feed/snapshot/")]
    assert [("49.37" in str(door), "50.00" in str(door)) for door in doors] == [(False, True)] * 4
    assert len(ana.get("feed/")["restricted"]) == 1


def test_a_deferred_trade_is_shown_to_its_parties_alone(ana, ben, cruz):
    set_thresholds(liquid=True, post_trade_lis=10 * 744)
    for terms in ("9@50", "10@51"):
        ben.place(f"S {terms}")
        ana.place(f"B {terms}")
    book = cruz.book()
    assert [trade["quantity"] for trade in book["trades"]] == [9]
    assert (book["summary"]["last_price"], book["summary"]["volume_mwh"]) == ("50.00", 9 * 744)
    assert [trade["quantity"] for trade in events(cruz, "market_trade")] == [9]
    assert [trade["quantity"] for trade in ana.book()["trades"]] == [10, 9]
