"""A voice deal in an illiquid contract, and an interest that waits for a visitor's answer."""

from datetime import datetime
from decimal import Decimal

from django.contrib.auth.models import Group

from agents.models import Agent
from common.errors import Refused
from common.models import User
from common.roles import StaffRole
from mibgas_site.demo.cast import SIMULATED
from products.catalogue import catalogue
from trading.voice import applications, checks, client_orders, indications
from trading.voice.decisions import Discretion
from trading.voice.models import ClientOrder

FAMILY = "French Peaks"
PRICE = Decimal("92.50")


def seed(start: datetime) -> None:
    clients = list(checks.participants(checks.voice_segments()).filter(eic__in=[each.eic for each in SIMULATED]))
    offered = catalogue("cimd").offered_in(FAMILY, start.date())
    if len(clients) < 2 or not offered or ClientOrder.objects.exists():
        return
    product = next(each.code for each in offered if (each.last_trading_day - start.date()).days > 30)
    # It has no password, so nobody can sign in as it.
    dealer = User.objects.create_user("example-dealer", is_staff=True)
    dealer.groups.set(Group.objects.filter(name=StaffRole.OPERATIONS))

    def take(client: Agent, side: str, quantity: int) -> ClientOrder:
        instruction = client_orders.Instruction(client, product, side, quantity, PRICE, conversation="Example chat")
        client_orders.take_order(Discretion(dealer, "The book is empty"), instruction)
        return ClientOrder.objects.latest("pk")

    buy, sell = take(clients[0], "buy", 15), take(clients[1], "sell", 5)
    try:
        applications.match(Discretion(dealer, "Both limits are met"), [buy, sell], 5, PRICE)
    except Refused as refusal:
        # Outside trading hours the two orders are left for a visitor to match.
        if refusal.code != "wrong_phase":
            raise
    interest = indications.Interest(product, "buy", 10, PRICE - 1)
    indications.send(Discretion(dealer, "No known seller for the rest"), interest, None, buy)
