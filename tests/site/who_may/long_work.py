from tests.site.roles import STAFF

ADMIN_MODELS = {"common_longtask": (STAFF, {})}
