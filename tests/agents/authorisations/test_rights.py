from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from agents.authorisations import timelines
from agents.authorisations.models import Authorisation, ListInUse
from agents.disqualification.models import NoticeAddress
from agents.models import Message
from common.errors import BadInput
from common.models import AuditEntry
from tests.agents.authorisations.conftest import answer, load, load_ccp, row
from tests.factories import make_agent
from trading import sessions
from trading.models import Order

TVB_MONTH = "M TVB 2612"


def open_refs():
    return set(Order.objects.filter(status="open").values_list("ref", flat=True))


def told(trader):
    return [each.text for each in Message.objects.filter(agent=trader.agent, topic="standing").order_by("pk")]


def test_until_a_full_list_comes_only_those_that_an_update_names_are_barred(ana, ben):
    assert answer(ana) == "accepted"
    load(row("update", ana, "none"))
    assert (answer(ana), answer(ben)) == ("not_authorised", "accepted")


def test_whoever_a_full_list_leaves_out_is_not_authorised_in_that_area_alone(ana, ben):
    load(row("full", ana, scope="TVB"))
    assert [answer(ana, product=TVB_MONTH), answer(ben, product=TVB_MONTH), answer(ben)] == [
        "accepted",
        "not_authorised",
        "accepted",
    ]


@pytest.mark.parametrize(
    ("periods", "expected"),
    [
        ([("2027-02-01", "2027-02-28")], "accepted"),
        ([("2027-02-02", "")], "not_authorised"),
        ([("", "2027-02-27")], "not_authorised"),
        ([("", "2027-02-14"), ("2027-02-15", "")], "accepted"),
        ([("", "2027-02-14"), ("2027-02-16", "")], "not_authorised"),
    ],
)
def test_every_day_of_delivery_needs_authorisation(ana, periods, expected):
    load(*(row("full", ana, "total", *period) for period in periods))
    assert answer(ana) == expected


def test_a_partial_day_withdraws_the_sales_that_deliver_on_it_and_no_others(ana):
    ana.place("S 5@31", ref="february sale")
    ana.place("B 5@29", ref="february purchase")
    ana.place("S 5@31", "GMES 2701", ref="january sale")
    partial = row("update", ana, "partial", "2027-02-10", "2027-02-10")
    assert "withdraws (1): february sale (GMES 2702)" in load(partial, dry_run=True).notes[0]
    assert (len(open_refs()), told(ana), Authorisation.objects.count()) == (3, [], 0)
    load(partial)
    assert open_refs() == {"february purchase", "january sale"}
    assert (answer(ana, "S 1@31"), answer(ana)) == ("sales_not_authorised", "accepted")


def test_the_agent_and_the_parties_hear_of_a_loss_and_of_its_end_once_each(ana, ben, mails):
    NoticeAddress.objects.create(party="regulator", name="Example regulator", email="desk@regulator.example")
    both = [row("full", ana), row("full", ben)]
    load(*both)
    assert mails() == []
    ben.place("B 5@29")
    for rows in both[:1], both[:1], both, both:
        load(*rows)
    assert open_refs() == set()
    lost, restored = told(ben)
    assert "Not authorised in PVB for delivery from 2026-11-03 on" in lost
    assert "restored" in restored
    subjects = [mail["Subject"] for mail in mails() if mail["To"] == "desk@regulator.example"]
    assert subjects == [f"[Test] Disqualification of {ben.agent}", f"[Test] Disqualification of {ben.agent} lifted"]
    assert Message.objects.filter(agent=None, topic="market").count() == 2
    assert AuditEntry.objects.filter(action="authorisation.changed").count() == 2
    assert answer(ben) == "accepted"


def test_a_list_that_rolls_forward_each_day_disqualifies_nobody(ana, set_clock):
    load(row("full", ana, last="2027-11-03"))
    set_clock("2026-11-04 08:00")
    load(row("full", ana, last="2027-11-04"))
    assert not Message.objects.filter(agent=None).exists()
    assert len(told(ana)) == 1


def test_a_party_that_is_listed_before_it_joins_is_authorised_when_it_does(ana):
    ana.agent.segments.update(admitted_on=None)
    load(row("full", ana))
    ana.agent.segments.update(admitted_on=date(2026, 11, 3))
    assert answer(ana) == "accepted"


def test_the_ccp_speaks_of_trading_days_and_tomorrows_list_leaves_today_alone(ana, ben, set_clock):
    ben.place("B 5@29", ref="carried", validity="carry")
    load_ccp(row("full", ana, last="2026-11-04", day="2026-11-04"))
    assert open_refs() == {"carried"}
    set_clock("2026-11-04 10:00")
    sessions.run_due_steps()
    assert (open_refs(), answer(ana), answer(ben)) == (set(), "accepted", "not_authorised_by_ccp")
    set_clock("2026-11-05 10:00")
    assert answer(ana) == "not_authorised_by_ccp"


def test_the_ccp_takes_a_right_away_within_the_day(ana):
    ana.place("B 5@29")
    load_ccp(row("update", ana, "suspended"))
    assert (open_refs(), answer(ana, product=TVB_MONTH)) == (set(), "not_authorised_by_ccp")


def test_yesterdays_list_cannot_undo_later_news(ana, set_clock):
    listed = row("full", ana, day="2026-11-03")
    load(listed)
    set_clock("2026-11-04 10:00")
    assert load(listed).summary() == "0 new, 0 updated, 1 unchanged."
    assert ListInUse.objects.get().listed_for == date(2026, 11, 3)
    load(row("update", ana, "none"))
    with pytest.raises(BadInput, match="has passed"):
        load(listed)


def test_every_bad_row_is_named_and_nothing_changes(ana, ben):
    with pytest.raises(BadInput) as refusal:
        load(
            row("full", ana, last="2027-01-31"),
            row("full", ana, "partial", "2027-01-31"),
            row("full", ben, first="2027-01-02", last="2027-01-01"),
            row("update", make_agent()),
            row("full", make_agent(), day="2026-11-04"),
            row("full", make_agent(), day="2026-11-05"),
            row("full", ben, scope="XYZ"),
            "full,21XEXAMPLE,PVB,total",
        )
    columns = ["valid_from", "valid_to", "list", "day", "day", "area", "eic"]
    places = [problem.partition(":")[0] for problem in refusal.value.problems]
    assert places == [f"Row {number}, column {column}" for number, column in enumerate(columns, 3)]
    assert not Authorisation.objects.exists()


def test_order_entry_reads_no_authorisation(ana):
    load(row("full", ana, "partial"))
    ana.place("B 1@29")
    with CaptureQueriesContext(connection) as queries:
        ana.place("B 1@29")
    assert [query for query in queries if "agents_" in str(query["sql"])] == []


def test_the_agent_sees_why_it_cannot_trade(ana, client):
    load(row("update", ana, "partial", "2027-02-01", "2027-02-28"))
    client.force_login(ana.user)
    page = client.get("/portal/standing/").content.decode()
    assert "not to sell in PVB for delivery from 2027-02-01 to 2027-02-28" in page


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 6), st.sampled_from(["none", "partial", "total"]))))
def test_a_timeline_says_of_each_day_what_was_last_said_of_it(said):
    def day(number):
        return date(2027, 1, 1) + timedelta(number)

    by_day = {day(first + n): level for first, length, level in said for n in range(length + 1)}
    timeline = timelines.overlay((), [timelines.Period(day(a), day(a + length), level) for a, length, level in said])
    days = [(first + timedelta(n), level) for first, last, level in timeline for n in range((last - first).days + 1)]
    assert days == sorted(by_day.items())
