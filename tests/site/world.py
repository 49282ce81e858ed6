"""One agent with a record of each kind that the portal and the API show."""

from datetime import date
from decimal import Decimal
from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile

from agents.access import actor_for
from agents.intermediaries import add_broker, grant_power
from agents.users import add_user
from common import clock
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from tests.factories import make_eic
from tests.invoicing.builders import OCTOBER, fee
from tests.trading.conftest import MONTH, Trader
from tests.trading.test_recordings import silence
from trading.claims import filing
from trading.models import Trade
from trading.otc.registration import Deal, register
from trading.recordings.upload import add_recording

SECRET = "owners-secret"


def make_world():
    owner, counterparty = Trader("Owner"), Trader("Counterparty")
    broker = add_broker(None, "Example Brokers, S.L.", make_eic())
    for client in owner, counterparty:
        grant_power(None, broker, client.agent, date(2026, 11, 3), None)
    broker_user = add_user(None, broker, "broker", ["broker"])
    order = owner.place("S 20@30", ref=SECRET)
    counterparty.place("B 5@30")
    deal = Deal(
        ref=SECRET, product=MONTH, buyer=owner.agent.eic, seller=counterparty.agent.eic, quantity=10, price=Decimal(30)
    )
    fee("participation", "100")
    issue_month(OCTOBER)
    call = SimpleUploadedFile("call.wav", silence())
    return SimpleNamespace(
        agent=owner.agent,
        broker=broker,
        broker_user=broker_user,
        order=order,
        trade=Trade.objects.get(),
        otc=register(actor_for(broker_user, owner.agent), deal)[0],
        claim=filing.consult(owner.actor, SECRET),
        invoice=Invoice.objects.get(agent=owner.agent),
        recording=add_recording(None, owner.agent, clock.at(date(2026, 11, 2)), SECRET, call),
    )
