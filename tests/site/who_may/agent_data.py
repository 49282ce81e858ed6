"""Who may use the routes for an agent's data and its withdrawal."""

from agents.access import actor_for
from agents.changes import operations
from agents.withdrawal import entering
from common import clock
from tests.factories import make_agent_user
from tests.site.roles import ADMINISTRATOR, ADMISSIONS, OPERATIONS, STAFF
from tests.site.world import SECRET

ADMIN_MODELS = {
    "agents_agent": (STAFF, dict.fromkeys(["edit_data", "change_iban", "withdraw"], ADMISSIONS)),
    "agents_datachange": (STAFF - OPERATIONS, dict.fromkeys(["accept", "decline"], ADMISSIONS)),
    "agents_withdrawal": (STAFF, dict.fromkeys(["begin", "call_off"], ADMISSIONS)),
}
ROUTES = {
    "portal:ask_for_change": ADMINISTRATOR,
    "portal:company": ADMINISTRATOR,
    "portal:take_back_change": ADMINISTRATOR,
    "portal:take_back_withdrawal": ADMINISTRATOR,
    "portal:withdrawals": ADMINISTRATOR,
}
ARGUMENTS = {"portal:take_back_withdrawal": "withdrawal"}


def add_records(world):
    actor = actor_for(make_agent_user(world.agent, "administrator"), world.agent)
    operations.ask(actor, {"town": SECRET})
    world.withdrawal = entering.ask(actor, ["futures"], clock.today(), SECRET)
