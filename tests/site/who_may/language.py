from tests.site.roles import ANYONE

ROUTES = {"public:language": ANYONE}
