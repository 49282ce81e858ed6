"""Who may use credit limits, settlement instructions and confirmations."""

from decimal import Decimal

from common import clock
from products.catalogue import catalogue
from tests.factories import make_agent
from tests.site.roles import READERS, RISK, WATCHERS
from trading.credit.models import CreditLimit
from trading.outside_book import book_trade

ADMIN_MODELS = {"trading_creditlimit": (WATCHERS, {}), "trading_settlementinstructions": (WATCHERS, {})}
ROUTES = {
    "portal:credit": READERS,
    "portal:change_credit": RISK,
    "portal:settlement_instructions": READERS,
    "portal:confirmation": READERS,
    "portal:confirmation_pdf": READERS,
    "api:credit": {"GET": READERS},
    "api:credit_line": {"GET": READERS, "PUT": RISK, "DELETE": RISK},
    "api:confirmation": {"GET": READERS},
}
ARGUMENTS = {
    "portal:change_credit": "counterparty",
    "api:credit_line": "counterparty",
    "portal:confirmation": "bilateral_trade",
    "portal:confirmation_pdf": "bilateral_trade",
    "api:confirmation": "bilateral_trade",
}


def add_records(world):
    world.counterparty = make_agent(segments=["cimd"])
    CreditLimit.objects.create(agent=world.agent, counterparty=world.counterparty, limit_mwh=0, set_at=clock.now())
    listing = catalogue("cimd").resolve("Spanish Baseload 2701")
    parties = {"buyer_id": world.agent.pk, "seller_id": world.counterparty.pk}
    world.bilateral_trade = book_trade(listing, **parties, price=Decimal(50), quantity=1, time=clock.now())
