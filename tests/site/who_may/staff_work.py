from tests.site.roles import STAFF

ROUTES = {"staff:set_up": STAFF, "staff:search": STAFF, "staff:agent": STAFF}
ARGUMENTS = {"staff:agent": "agent"}
