"""A draft review for the visitor to try and publish, and an agreed item. The amounts are examples."""

from datetime import datetime, timedelta
from decimal import Decimal

from agents.models import Agent
from common import clock
from invoicing.agreed.terms import agree_item
from invoicing.models import Fee
from invoicing.schedules.models import FeeReview
from mibgas_site.demo import cast


def seed(start: datetime) -> None:
    today = clock.day_of(start)
    review = FeeReview.objects.create(title="Example review", valid_from=(today + timedelta(days=92)).replace(day=1))
    for kind, amount in (Fee.Kind.PARTICIPATION, "450"), (Fee.Kind.TRADING, "0.012"):
        review.rows.create(kind=kind, segment=cast.SEGMENT, amount=Decimal(amount))
    with clock.held_at(start):
        agent = Agent.objects.get(eic=cast.VISITORS["alder"].eic)
        agree_item(None, agent, "Example data feed", Decimal(150), today, None)
