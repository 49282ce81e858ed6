"""Plays the same day twice with the same orders, sent by other agents, and compares every public answer.

If all are the same to the byte, none can tell who ordered or traded: not by a name, a number, an order of rows or a
count. The routes come from the URL configuration, so a new one is covered.
"""

from decimal import Decimal
from urllib.parse import unquote, urlsplit

from django.test import Client
from django.urls import resolve

from agents.access import actor_for
from common import jobs
from reporting import page_cache
from tests.factories import make_agent, make_agent_user
from tests.reporting.transparency.conftest import market  # noqa: F401
from tests.reporting.transparency.test_no_early_disclosure import DAY, addresses, as_html, content, undone
from trading import order_entry
from trading.order_requests import OrderRequest

FUTURE = "GMES 2702"
MADE_FROM_TRADES = {"prices", "daily_report", "contract", "curve", "yearly_file", "transparency", "published_trades"}
MADE_FROM_TRADES |= {"public_prices", "public_history", "public_curve", "public_trades", "public_quotes"}


def public_addresses():
    for address in addresses(("public:", "api:public")):
        yield address
        if "cimd" in address:
            yield address.replace("cimd", "mibgas").replace("Spanish%20Baseload%202702", FUTURE)


def play(otf, seller, buyer, idle, ref):
    page_cache.answers.clear()
    with undone():
        otf.set_clock(f"{DAY} 10:00")
        otf.ana, otf.ben = seller, buyer
        otf.trade(5, 50, offered=9)
        otf.voice_trade(120, 52)
        for actor, side, quantity, price in (seller, "sell", 200, 30), (buyer, "buy", 150, 30), (idle, "buy", 7, 29):
            order_entry.place(actor, OrderRequest(f"{ref}-{price}-{side}", FUTURE, side, quantity, Decimal(price)))
        # By then even the deferred volume is public.
        for moment in (f"{DAY} 10:20", f"{DAY} 19:00", "2026-12-02 08:59"):
            otf.run(moment)
            for job in jobs.all_jobs():
                if job.name.startswith("reporting."):
                    job.run()
        return {address: content(Client().get(address)) for address in dict.fromkeys(public_addresses())}


def test_no_public_answer_depends_on_who_ordered_or_traded(market, monkeypatch):  # noqa: F811
    monkeypatch.setattr("secrets.token_hex", lambda size=0: "c0de")
    monkeypatch.setattr("reporting.daily_report.render_pdf", as_html)
    agents = [make_agent(segments=("futures", "cimd")) for _number in range(3)]
    ana, ben, cruz = (actor_for(make_agent_user(agent), agent) for agent in agents)

    one, other = play(market, ana, ben, cruz, "first-ref"), play(market, cruz, ana, ana, "other-ref")

    assert [address for address in one if one[address] != other[address]] == []
    # Two refusals would be alike too.
    read = {resolve(unquote(urlsplit(address).path)).url_name for address, (status, _) in one.items() if status == 200}
    assert read >= MADE_FROM_TRADES
    # The trades are there to be read, and the agents' names where the rules ask for them (7.4).
    assert '"volume_mwh":4200' in one[f"/api/v1/public/prices/?day={DAY}&venue=mibgas"][1]
    assert '"quantity":120' in one[f"/api/v1/public/trades/?day={DAY}&venue=cimd"][1]
    assert agents[0].name in one[f"/api/v1/public/agents/?day={DAY}&venue=cimd"][1]
