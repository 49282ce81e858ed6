from dataclasses import replace
from datetime import date

import pytest
from django.db import transaction

from agents.disqualification import operations, terms
from agents.disqualification.models import Disqualification, NoticeAddress
from agents.disqualification.operations import disqualify, lift, lift_by_key
from agents.models import Message
from common import jobs
from common.errors import BadFields, Refused
from common.models import Alert, AuditEntry
from products.catalogue import catalogue
from tests.factories import make_agent, make_staff
from tests.switches import run_segments
from tests.trading.conftest import MONTH
from trading import interruptions, sessions
from trading.models import Book, Trade


def status(order):
    order.refresh_from_db()
    return order.status


def refusal_of(trader, text, product=MONTH):
    with pytest.raises(Refused) as refusal:
        trader.place(text, product)
    assert (refusal.value.code, refusal.value.status) == ("disqualified", 403)
    return refusal.value.detail


@pytest.mark.parametrize(
    ("cause", "scope", "clause", "buys_go", "sales_go"),
    [
        ("withdrawal", {"segments": ["futures"]}, "point 1", True, True),
        ("accreditation", {"places": ["PVB", "TVB"]}, "point 2", True, True),
        ("accreditation", {"places": ["TVB"]}, "point 2", False, False),
        ("authorisation", {"places": ["PVB"]}, "point 3", True, True),
        ("authorisation", {"places": ["PVB"], "sales_only": True}, "point 3", False, True),
        ("ccp", {}, "point 5; futures annex, 5.2", True, True),
        ("unpaid_invoices", {}, "point 6", True, True),
    ],
)
def test_each_cause_has_its_own_scope(continuous, ana, ben, cause, scope, clause, buys_go, sales_go):
    orders, other = {"B 10@29": ana.place("B 10@29"), "S 10@31": ana.place("S 10@31")}, ben.place("B 5@28")
    foreseen = [order.ref for order in operations.orders_affected(terms.draft(ana.agent, cause, "Notice", **scope))]
    disqualify(None, ana.agent, cause, "Notice", **scope)
    for (text, order), goes in zip(orders.items(), (buys_go, sales_go), strict=True):
        assert (order.ref in foreseen, status(order)) == (goes, "withdrawn" if goes else "open")
        if goes:
            assert f"rule 2.4, {clause}" in refusal_of(ana, text)
        else:
            assert ana.place(text).status == "open"
    assert status(other) == "open"


def test_guarantees_reach_only_segments_that_no_ccp_settles(continuous, ana):
    run_segments("spot")
    order = ana.place("B 10@29")
    breach = disqualify(None, ana.agent, "guarantees", "Shortfall")
    spot = replace(catalogue("mibgas").resolve(MONTH), segment="spot")
    assert (status(order), breach.bars(spot, "buy", date(2026, 11, 3))) == ("open", True)
    assert not disqualify(None, ana.agent, "ccp", "Notice").bars(spot, "buy", date(2026, 11, 3))


@pytest.mark.parametrize(
    ("moment", "phase"),
    [
        ("2026-11-03 09:00", "AUC"),
        ("2026-11-03 09:32", "MAT"),
        ("2026-11-03 12:00", "CON"),
        ("2026-11-03 19:00", "FIN"),
        ("2026-11-04 07:00", "UPC"),
        ("2026-11-07 12:00", "FIN"),
    ],
)
def test_a_carried_order_goes_in_every_phase(set_clock, ana, ben, moment, phase):
    set_clock("2026-11-03 08:45")
    order = ana.place("S 10@30", validity="carry")
    set_clock(moment)
    sessions.run_due_steps()
    assert (Book.objects.get(pk=order.contract_id).phase, status(order)) == (phase, "open")
    disqualify(None, ana.agent, "ccp", "Notice")
    assert (status(order), order.reason) == ("withdrawn", "disqualified")
    assert order.ref in Message.objects.filter(agent=ana.agent, topic="orders").get().text
    set_clock("2026-11-09 10:00")
    ben.place("B 10@30")
    assert not Trade.objects.exists()


def test_orders_go_while_the_market_is_interrupted(continuous, ana):
    order = ana.place("S 10@30")
    interruptions.interrupt(make_staff("operations"), None, "A fault")
    disqualify(None, ana.agent, "ccp", "Notice")
    assert (Book.objects.get(pk=order.contract_id).phase, status(order)) == ("INT", "withdrawn")


def test_an_otc_trade_is_refused_and_only_the_agent_learns_why(continuous, ana, ben):
    disqualify(None, ana.agent, "unpaid_invoices", "Notice")
    deal = {
        "ref": "d1",
        "product": MONTH,
        "quantity": 10,
        "price": "30",
        "buyer": ana.agent.eic,
        "seller": ben.agent.eic,
    }
    own, other = (each.api.post("/api/v1/otc/", deal, format="json").json() for each in (ana, ben))
    assert (own["code"], other["code"]) == ("disqualified", "party_cannot_trade")
    assert "Unpaid" not in other["detail"]


def test_a_failure_undoes_the_bar_and_the_withdrawals_together(continuous, ana, ben, mails):
    order = ana.place("S 10@30")
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        disqualify(None, ana.agent, "ccp", "Notice")
        raise ZeroDivisionError
    ben.place("B 10@30")
    assert (status(order), Disqualification.objects.count(), mails()) == ("filled", 0, [])


def test_overlapping_ones_lift_one_by_one(continuous, ana):
    order = ana.place("B 10@29")
    first, second = (disqualify(None, ana.agent, cause, "Notice") for cause in ("ccp", "unpaid_invoices"))
    lift(None, first, "Reinstated")
    assert "Unpaid invoices" in refusal_of(ana, "B 10@29")
    assert "another stands" in Message.objects.filter(agent=ana.agent).latest("pk").text
    lift(None, second, "Paid")
    assert (ana.place("B 10@29").status, status(order)) == ("open", "withdrawn")
    with pytest.raises(Refused, match="lifted already"):
        lift(None, second, "Paid")
    assert AuditEntry.objects.filter(action__startswith="disqualification.").count() == 4


def test_a_key_makes_a_repeated_call_harmless(continuous, ana):
    first = disqualify(None, ana.agent, "unpaid_invoices", "Two unpaid", key="arrears")
    assert disqualify(None, ana.agent, "unpaid_invoices", "Three unpaid", key="arrears") == first
    with pytest.raises(Refused, match="already recorded"):
        disqualify(None, ana.agent, "unpaid_invoices", "Two unpaid")
    for _twice in range(2):
        lift_by_key(None, ana.agent, "arrears", "Paid")
    assert ana.place("B 10@29").status == "open"
    assert disqualify(None, ana.agent, "unpaid_invoices", "Again", key="arrears") != first


def test_dates_begin_and_end_by_themselves(continuous, set_clock, ana):
    order = ana.place("S 10@30", validity="carry")
    sanction = disqualify(None, ana.agent, "ccp", "Notice", first_day=date(2026, 11, 4), last_day=date(2026, 11, 5))
    assert status(order) == "open"
    set_clock("2026-11-04 00:01")
    jobs.run_all()
    assert status(order) == "withdrawn"
    set_clock("2026-11-05 17:59")
    jobs.run_all()
    refusal_of(ana, "S 10@30")
    set_clock("2026-11-06 10:00")
    assert ana.place("S 10@30").status == "open"  # before the job has run
    jobs.run_all()
    jobs.run_all()
    sanction.refresh_from_db()
    assert sanction.lifted_at
    assert sum("is lifted" in each.text for each in Message.objects.filter(agent=ana.agent)) == 1


def test_a_technical_managers_days_bar_the_products_that_deliver_on_them(continuous, ana):
    january, february = ana.place("S 10@30", "GMES 2701"), ana.place("S 10@30", "GMES 2702")
    days = {"first_day": date(2027, 2, 28), "last_day": date(2027, 3, 5)}
    disqualify(None, ana.agent, "authorisation", "Notice", places=["PVB"], **days)
    assert (status(january), status(february)) == ("open", "withdrawn")


def test_the_parties_are_told_twice_and_only_the_agent_hears_the_grounds(continuous, mails, db):
    agent, _other = make_agent(email="own@agent.example"), make_agent(email="other@agent.example")
    for party in "regulator", "ccp", "technical_manager":
        NoticeAddress.objects.create(party=party, name=party, email=f"{party}@party.example")
    record = disqualify(None, agent, "unpaid_invoices", "Invoices 7 and 9")
    imposed = mails()
    lift(None, record, "Invoices 7 and 9 are paid")
    outsiders = {
        "other@agent.example",
        "regulator@party.example",
        "ccp@party.example",
        "technical_manager@party.example",
    }
    for batch, word in (imposed, "is disqualified"), (mails()[len(imposed) :], "is lifted"):
        assert {mail["To"] for mail in batch if "7 and 9" in mail.get_content()} == {"own@agent.example"}
        texts = {mail["To"]: mail.get_content() for mail in batch if mail["To"] != "own@agent.example"}
        assert set(texts) == outsiders
        assert all(word in text and agent.eic in text for text in texts.values())
        assert "Unpaid" not in texts["other@agent.example"]
    assert not Alert.objects.exists()


def test_a_party_with_no_address_raises_an_alert(continuous, ana):
    disqualify(None, ana.agent, "ccp", "Notice", parties=["regulator"])
    assert "Regulator" in Alert.objects.get().text
    assert not Message.objects.filter(agent=None).exists()


@pytest.mark.parametrize(
    ("cause", "given", "field"),
    [
        ("whim", {}, "cause"),
        ("withdrawal", {}, "segments"),
        ("withdrawal", {"segments": ["oil"]}, "segments"),
        ("unpaid_invoices", {"segments": ["futures"]}, "segments"),
        ("accreditation", {}, "places"),
        ("authorisation", {"places": ["Atlantis"]}, "places"),
        ("ccp", {"places": ["PVB"]}, "places"),
        ("accreditation", {"places": ["PVB"], "sales_only": True}, "sales_only"),
        ("ccp", {"last_day": date(2026, 11, 2)}, "last_day"),
        ("ccp", {"parties": ["press"]}, "parties"),
        ("ccp", {"reason": " "}, "reason"),
    ],
)
def test_terms_that_the_rule_does_not_give_are_refused(continuous, ana, cause, given, field):
    with pytest.raises(BadFields) as refusal:
        disqualify(None, ana.agent, cause, **{"reason": "Notice"} | given)
    assert (list(refusal.value.by_field), Disqualification.objects.count()) == ([field], 0)
