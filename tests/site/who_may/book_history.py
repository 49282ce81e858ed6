from tests.site.roles import SUPERVISION

ADMIN_MODELS = {"reporting_bookhistory": (SUPERVISION, {"step": SUPERVISION})}
