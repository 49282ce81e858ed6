import subprocess
from decimal import Decimal

import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.models import Agent, Message
from common import clock
from common.errors import Refused
from products.catalogue import catalogue
from tests.factories import make_agent_user
from tests.trading.conftest import MONTH
from tests.trading.credit.conftest import JANUARY
from tests.trading.credit.test_book import events
from trading.confirmations.give_up import confirm_due
from trading.confirmations.instructions import current_instructions, set_instructions
from trading.models import Trade
from trading.outside_book import book_trade
from trading.trade_cancellation import cancel_trades

# The examples of the IBAN registry.
SPANISH, GERMAN = "ES9121000418450200051332", "DE89370400440532013000"


def trade_between(buyer, seller, product=JANUARY):
    seller.place("S 2@30", product)
    buyer.place("B 2@30", product)
    return Trade.objects.latest("pk")


def notices(participant):
    return [message.text for message in Message.objects.filter(agent=participant.agent, topic="orders")]


def pdf_text(pdftotext, participant, trade):
    response = participant.api.get(f"/api/v1/trades/{trade}/confirmation/", HTTP_ACCEPT="application/pdf")
    assert response["Content-Type"] == "application/pdf"
    text = subprocess.run([pdftotext, "-", "-"], input=response.content, capture_output=True, check=True).stdout
    return " ".join(text.decode().split())


def test_both_parties_learn_the_other_at_every_door_and_nobody_else_does(ana, ben, cruz, client):
    set_instructions(ben.actor, SPANISH, delivery="Shipper code EX-7")
    trade = trade_between(ana, ben)
    told = ana.get("trades/")["results"][0]["counterparty"]
    assert (told["name"], told["settlement"]["iban"]) == ("Example Ben, S.A.", SPANISH)
    assert events(ana, "trade")[0]["counterparty"] == told
    assert events(ben, "trade")[0]["counterparty"]["eic"] == ana.agent.eic
    confirm_due()
    confirm_due()
    [bought], [sold] = notices(ana), notices(ben)
    assert "bought 1,488 MWh" in bought and "Example Ben" in bought and SPANISH in bought
    assert "sold 1,488 MWh" in sold and "Example Ana" in sold
    assert "Example" not in str(cruz.get("feed/", cursor="start"))
    page = reverse("portal:confirmation", args=[trade])
    client.force_login(ana.user)
    assert "Shipper code EX-7" in client.get(page).text
    client.force_login(cruz.user)
    assert client.get(page).status_code == 404


def test_a_cleared_trade_stays_anonymous(ana, ben):
    trade_between(ana, ben)
    trade = trade_between(ana, ben, MONTH)
    confirm_due()
    assert ana.get("trades/")["results"][0]["counterparty"] is None
    assert "counterparty" not in events(ana, "trade")[-1]
    assert len(notices(ana)) == 1
    assert ana.api.get(f"/api/v1/trades/{trade}/confirmation/").status_code == 404


def test_a_trade_keeps_the_instructions_it_was_made_with(ana, ben):
    trade_between(ana, ben)
    for iban in (SPANISH, GERMAN):
        set_instructions(ben.actor, iban)
        trade_between(ana, ben)
    confirm_due()
    Agent.objects.filter(pk=ben.agent.pk).update(name="Example Renamed, S.A.")
    told = [trade["counterparty"] for trade in ana.get("trades/")["results"]]
    assert [each["settlement"] and each["settlement"]["iban"] for each in told] == [GERMAN, SPANISH, None]
    assert {each["name"] for each in told} == {"Example Ben, S.A."}


def test_the_pdf_confirms_a_voice_trade_and_then_its_cancellation(ana, ben, program):
    set_instructions(ben.actor, SPANISH)
    parties = {"buyer_id": ana.agent.pk, "seller_id": ben.agent.pk}
    listing = catalogue("cimd").resolve(JANUARY)
    trade = book_trade(listing, **parties, price=Decimal("55.25"), quantity=10, time=clock.now())
    text = pdf_text(program("pdftotext"), ana, trade)
    for fact in ("You bought", "Seller: Example Ben", SPANISH, "10 MW", "7,440 MWh", "55.25", "411,060.00"):
        assert fact in text
    assert "CANCELLED" not in text
    cancel_trades(None, [trade], "An evident error")
    text = pdf_text(program("pdftotext"), ben, trade)
    assert "You sold" in text and "CANCELLED" in text and "An evident error" in text


def test_trades_made_after_a_long_pause_are_confirmed_too(ana, ben, set_clock):
    trade_between(ana, ben)
    confirm_due()
    set_clock("2026-11-03 15:00")
    trade_between(ana, ben)
    set_clock("2026-11-04 15:00")
    confirm_due()
    assert len(notices(ana)) == 2


def test_only_an_administrator_changes_instructions_and_the_agent_is_warned(ana, client):
    with pytest.raises(Refused, match="administrator"):
        set_instructions(actor_for(make_agent_user(ana.agent, "trader"), ana.agent), SPANISH)
    client.force_login(ana.user)
    url = reverse("portal:settlement_instructions")
    refused = client.post(url, {"iban": SPANISH[:-1] + "3", "bic": "X"})
    assert "not a valid IBAN" in refused.text and "not a valid BIC" in refused.text
    assert current_instructions(ana.actor) is None
    client.post(url, {"iban": "es91 2100 0418 4502 0005 1332"})
    assert current_instructions(ana.actor).iban == SPANISH
    assert "ends in 1332" in Message.objects.filter(agent=ana.agent).latest("pk").text
