"""Anyone may download the yearly files."""

from tests.site.roles import ANYONE

ROUTES = {"public:yearly": ANYONE, "public:yearly_file": ANYONE}
ARGUMENTS = {"public:yearly_file": {"year": 2026, "extension": "csv"}}
