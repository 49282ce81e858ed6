from tests.site.roles import STAFF

ROUTES = {"staff:set_up": STAFF}
