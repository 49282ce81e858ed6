"""Who may read positions, net gas, cascades and daily statements."""

from datetime import date

from clearing.end_of_day.models import ClearingDay, Margin
from common import clock
from products.models import Contract
from tests.site.roles import FINANCE, READERS, WATCHERS

PAGES = ["positions", "net_gas", "cascades", "daily_statements", "daily_statement"]
CALLS = [*PAGES, "daily_statement_csv", "daily_statement_pdf"]

ADMIN_MODELS = {"clearing_clearingaccount": (WATCHERS | FINANCE, {})}
ROUTES = {
    "admin:clearing_open_interest": WATCHERS | FINANCE,
    **{f"admin:clearing_account_{page}": WATCHERS | FINANCE for page in PAGES},
    **{f"portal:{page}": READERS for page in PAGES},
    **{f"api:{call}": {"GET": READERS} for call in CALLS},
}
ARGUMENTS = dict.fromkeys(["portal:daily_statement", *(f"api:{call}" for call in CALLS[4:])], "statement_day")


def add_records(world):
    day = date(2019, 1, 2)
    world.statement_day = ClearingDay.objects.create(
        segment="futures", day=day, last_outside_trade=0, last_cancellation=0, cleared_at=clock.now()
    )
    holding = {"agent": world.agent, "portfolio": world.agent.portfolios.first(), "contract": Contract.objects.first()}
    Margin.objects.create(clearing_day=world.statement_day, day=day, amount=1, **holding)
