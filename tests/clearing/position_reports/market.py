from decimal import Decimal

from django.test import Client

from agents.access import actor_for
from clearing.position_reports.models import PositionReport
from common import clock
from common.locking import back_office_transaction
from products.catalogue import catalogue
from tests.factories import api_client_for, make_agent, make_agent_user
from trading.outside_book import book_trade

# February 2027 has 672 hours, and 5 November 2026 has 24.
MONTH, DAY = "Spanish Baseload 2702", "Spanish Baseload Th261105"
LEI = "EXAMPLE0CLIENT000114"


class Participant:
    def __init__(self, name):
        self.agent = make_agent(f"Example {name}, S.A.", segments=["cimd"])
        self.user = make_agent_user(self.agent, "trader")
        self.actor = actor_for(self.user, self.agent)
        self.api = api_client_for(self.user, self.agent)

    def buys(self, quantity, seller, product=MONTH):
        terms = {"price": Decimal(50), "quantity": quantity, "time": clock.now()}
        with back_office_transaction():
            listing = catalogue("cimd").resolve(product)
            return book_trade(listing, buyer_id=self.agent.pk, seller_id=seller.agent.pk, **terms)

    def reports(self, day):
        return list(PositionReport.objects.with_state().filter(agent=self.agent, day=day).order_by("version"))

    def rows(self, day):
        return [
            [(each.contract.code, each.client, each.quantity) for each in report.positions.all()]
            for report in self.reports(day)
        ]


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client
