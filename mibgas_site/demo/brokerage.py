"""The demo's broker, and the OTC trades that it registers."""

from datetime import date
from decimal import Decimal

from stdnum.eu import eic

from agents.access import Actor, Right
from agents.intermediaries import add_broker, grant_power
from agents.models import Agent, Intermediary
from common import clock
from mibgas_site.demo.cast import SEGMENT, VISITORS
from mibgas_site.demo.fair_prices import is_spread
from mibgas_site.demo.traders import Traders
from products.switching.running import running_listings
from trading.otc import decisions
from trading.otc.registration import Deal, register_for

EIC_STEM = "21XDEMOHAZEL---"
EIC = EIC_STEM + eic.calc_check_digit(EIC_STEM)


def the_broker() -> Intermediary:
    """Made when first asked for, with a power from each agent that a person can sign in for."""
    broker = Intermediary.objects.filter(eic=EIC).first()
    if broker is None:
        broker = add_broker(None, "Example Hazel Brokers, S.L.", EIC, "office@hazel.example")
        for agent in _clients():
            grant_power(None, broker, agent, clock.today())
    return broker


def register_a_trade(traders: Traders, day: date) -> None:
    chance = traders.chance
    listing = chance.choice([each for each in running_listings(day) if each.segment == SEGMENT and not is_spread(each)])
    buyer, seller = chance.sample(_clients(), 2)
    price = Decimal(f"{traders.prices.of(listing, day):.3f}")
    deal = Deal(f"hazel-{day}", listing.code, buyer.eic, seller.eic, chance.randrange(100, 600, 50), price)
    registration, _created = register_for(None, the_broker(), deal)
    for party in buyer, seller:
        decisions.confirm(Actor(None, party.pk, frozenset({Right.TRADE})), registration.pk)


def _clients() -> list[Agent]:
    return list(Agent.objects.filter(eic__in=[company.eic for company in VISITORS.values()]))
