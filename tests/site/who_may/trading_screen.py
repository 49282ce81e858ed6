from tests.site.roles import READERS

ROUTES = {"portal:trading_tick": READERS}
