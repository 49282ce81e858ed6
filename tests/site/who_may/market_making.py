from datetime import date

from tests.site.roles import FINANCE, OPERATIONS, READERS, WATCHERS
from tests.trading.market_making.test_market_making import agree

ADMIN_MODELS = {
    "trading_makeragreement": (WATCHERS | FINANCE, {"record": OPERATIONS, "end": OPERATIONS}),
    "trading_makerreport": (WATCHERS | FINANCE, {"download": WATCHERS | FINANCE}),
}
ROUTES = dict.fromkeys(["portal:market_making", "portal:maker_report", "portal:maker_report_file"], READERS)
ARGUMENTS = {"portal:maker_report": "maker_report", "portal:maker_report_file": "maker_report"}


def add_records(world):
    world.maker_report = agree(world.agent).reports.create(agent=world.agent, month=date(2026, 11, 1))
