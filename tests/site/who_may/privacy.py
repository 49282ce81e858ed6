"""Who may use the routes for personal data."""

from tests.site.roles import ADMINISTRATOR, ADMISSIONS, AUDITOR, SIGNED_IN, STAFF, SUPERVISION

ADMIN_MODELS = {
    "agents_agent": (STAFF, {"export_personal_data": SUPERVISION}),
    "agents_retention": (ADMISSIONS | SUPERVISION | AUDITOR, {"postpone": SUPERVISION}),
}
ROUTES = {"portal:export_personal_data": ADMINISTRATOR, "portal:personal_data": SIGNED_IN}
