import pytest

from invoicing.models import Invoice, InvoiceLine, InvoiceSeries
from invoicing.monthly_run import issue_month
from tests.factories import make_agent
from tests.invoicing.builders import OCTOBER, fee
from tests.trading.test_audit import audit, drop_guards

pytestmark = pytest.mark.usefixtures("november", "no_pdf")

FAULTS = {
    "has given 2 numbers, but holds 1": lambda: InvoiceSeries.objects.update(last_sequence=2),
    "line 1 is not its quantity times its price": lambda: InvoiceLine.objects.update(unit_price=400),
    "its net is 400.00, but its lines give 500.00": lambda: Invoice.objects.update(net=400, total=505),
    "its VAT is 5.00, but its lines give 105.00": lambda: Invoice.objects.update(vat=5, total=505),
}


@pytest.mark.parametrize("named", FAULTS)
def test_each_fault_is_named(named):
    make_agent()
    fee("participation", "500")
    issue_month(OCTOBER, None)
    assert audit()[0] == 0
    drop_guards()
    FAULTS[named]()
    status, printed = audit()
    assert status == 1
    assert named in printed
