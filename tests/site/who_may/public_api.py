"""Anyone may read the public API. Whoever may read for an agent may have the daily report mailed."""

from tests.site.roles import ANYONE, READERS

_PUBLIC = ["prices", "contracts", "history", "calendar", "curve", "agents"]

ROUTES = {**{f"api:public_{name}": {"GET": ANYONE} for name in _PUBLIC}, "portal:report_subscription": READERS}
ARGUMENTS = {"api:public_history": {"venue": "mibgas", "code": "GMES 2702"}}
