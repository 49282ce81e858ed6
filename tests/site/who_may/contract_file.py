"""Who may read the public list of contracts."""

from tests.site.roles import ANYONE

ROUTES = {"public:contract_list": ANYONE, "public:contract_file": ANYONE}
ARGUMENTS = {"public:contract_file": {"venue": "mibgas"}}
