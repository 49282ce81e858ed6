"""Who may see the operator's logo."""

from tests.site.roles import ANYONE

ROUTES = {"public:logo": ANYONE}
