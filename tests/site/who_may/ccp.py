from clearing.ccp import collector, documents, interventions, links, reconciliation
from common import clock
from tests.site.roles import NO_ROLE, OPERATIONS, WATCHERS

_SETTLING = {"upload": OPERATIONS, "resend": OPERATIONS, "close": OPERATIONS}
ADMIN_MODELS = {
    "clearing_ccplink": (WATCHERS, {"start": OPERATIONS, "change_link": OPERATIONS, "stop": OPERATIONS}),
    "clearing_ccpmessage": (WATCHERS, {"download": WATCHERS, **_SETTLING}),
    "clearing_ccpreconciliation": (WATCHERS, _SETTLING),
    "clearing_ccpintervention": (WATCHERS, {"begin": OPERATIONS, "end": OPERATIONS}),
}
# Only the CCP's token opens it.
ROUTES = {"api:ccp_link": {"POST": NO_ROLE}}


def add_records(world):
    link = links.start(None, "futures", "Example Clearing", "folder", clock.today())
    collector.collect()
    reconciliation.reconcile(None, link, documents.TradeList("ccp-link/1", "futures", clock.today(), []))
    interventions.begin(None, "futures", world.agent, "Letter 1", announced=False)
