from datetime import date
from decimal import Decimal

from invoicing.taxation.changes import set_override, set_rate
from tests.site.roles import AUDITOR, FINANCE

ADMIN_MODELS = {
    "invoicing_vatrate": (FINANCE | AUDITOR, {"add": FINANCE, "delete": FINANCE}),
    "invoicing_taxoverride": (FINANCE | AUDITOR, {"add": FINANCE, "delete": FINANCE}),
}


def add_records(world):
    set_rate(None, rate=Decimal(23), valid_from=date(2040, 1, 1))
    set_override(None, agent=world.agent, regime="eu", valid_from=date(2040, 1, 1), reason="It moves")
