from datetime import date

import pytest
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.access import actor_for
from agents.models import Agent
from products.switching.models import SegmentSwitch
from tests.factories import make_agent, make_agent_user
from tests.invoicing.collection.builders import invoice
from trading.claims import filing
from trading.own_limits import set_own_limits

pytestmark = pytest.mark.django_db


def page_of(client, user, path="/portal/"):
    client.force_login(user)
    return client.get(path)


def to_do(page):
    return [step.title for step in page.context["steps"] if not step.done]


def test_an_administrators_steps_follow_the_records_and_then_go_away(client):
    agent = make_agent()
    user = make_agent_user(agent, "administrator")
    assert "0 of 4 done" in page_of(client, user).text
    make_agent_user(agent, "trader")
    make_agent_user(make_agent(), "invoices")
    TOTPDevice.objects.create(user=user)
    assert to_do(page_of(client, user)) == ["Choose who sees the invoices", "Give your company's bank account"]
    make_agent_user(agent, "invoices")
    Agent.objects.filter(pk=agent.pk).update(iban="ES9121000418450200051332")
    assert "First steps" not in page_of(client, user).text


def test_a_trader_sees_its_own_agents_limits_and_claims(client):
    agent, other = make_agent(), make_agent()
    user = make_agent_user(agent)
    assert "Set your own limits" in to_do(page_of(client, user))
    set_own_limits(actor_for(user, agent), max_quantity=100)
    filing.consult(actor_for(user, agent), "Why this price?")
    filing.consult(actor_for(make_agent_user(other), other), "And this one?")
    page = page_of(client, user)
    assert to_do(page) == ["Protect your sign-in", "Send your first order"]
    assert page.context["market"] == {"open_orders": 0, "trades_today": 0, "open_claims": 1, "own_limits": 1}


@pytest.mark.parametrize(("role", "market", "invoices"), [("read_only", True, False), ("invoices", False, True)])
def test_the_home_shows_only_what_the_role_may_open(client, role, market, invoices):
    text = page_of(client, make_agent_user(make_agent(), role)).text
    assert ("Open orders" in text, "Latest messages" in text, "All invoices" in text) == (market, market, invoices)


def test_what_is_to_pay_counts_credits_and_no_other_agents_invoice(client, set_clock, monkeypatch):
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")
    set_clock("2026-11-03 10:00")
    agent = make_agent()
    invoice(agent, "-20.25", corrects=invoice(agent, "100.00"))
    foreign = invoice(make_agent(), "7.00")
    set_clock("2026-12-15 10:00")
    invoice(agent, "1000.50")
    text = page_of(client, make_agent_user(agent, "invoices")).text
    assert ("1,080.25 € to pay" in text, "79.75 € overdue" in text, foreign.number in text) == (True, True, False)


def test_an_agent_that_cannot_trade_is_told_why(client):
    text = page_of(client, make_agent_user(make_agent(admitted_on=date(2099, 1, 1)))).text
    assert ("takes effect on" in text, "Restricted" in text, "In good standing" in text) == (True, True, False)


def test_limits_are_shown_for_one_segment_at_first_the_agents_own(client, set_clock):
    set_clock("2026-11-03 10:00")
    SegmentSwitch.objects.update_or_create(segment="spot", defaults={"is_running": True, "since": date(2026, 1, 1)})
    user = make_agent_user(make_agent(segments=["spot"]))

    def shown(query=""):
        context = page_of(client, user, f"/portal/limits/{query}").context
        types = {key for key, _name in context["own_form"].fields["product_type"].choices}
        return {limits.product for limits in context["page_obj"]}, types

    (spot, spot_types), (futures, futures_types) = shown(), shown("?segment=futures")
    assert spot and futures and not spot & futures
    assert spot_types & futures_types == {""}
    assert shown("?segment=futures&q=gmes 2701")[0] == {"GMES 2701"}
