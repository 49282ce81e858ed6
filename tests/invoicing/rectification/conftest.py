import pytest

from common import clock
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from invoicing.proofs import find_wrong_totals
from invoicing.rectification.proofs import find_wrong_chains, find_wrong_sides
from tests.factories import make_agent
from tests.invoicing.builders import OCTOBER, fee, trade
from trading.models import TradeCancellation


def cancel(made):
    TradeCancellation.objects.create(trade=made, at=clock.now(), reason="In error")


def faults():
    """The checks of `audit` on invoices. Its others would miss these trades in the journal."""
    return [*find_wrong_totals(), *find_wrong_chains(), *find_wrong_sides()]


def figures(invoice):
    return str(invoice.net), str(invoice.vat), str(invoice.total)


class October:
    """Invoiced: 500.00 for taking part, and 0.01 €/MWh on purchases of 3,000 and 1,000 MWh. 653.40 with VAT."""

    def __init__(self, **details):
        fee("participation", "500")
        fee("trading", "0.01")
        self.agent, self.seller = make_agent(**details), make_agent()
        self.large, self.small = (trade(self.agent, self.seller, mwh) for mwh in (3000, 1000))
        issue_month(OCTOBER)
        self.invoice = Invoice.objects.get(agent=self.agent)


@pytest.fixture
def october(november, no_pdf):
    return October()
