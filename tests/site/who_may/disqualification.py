from tests.site.roles import ADMISSIONS, OPERATIONS, READERS, STAFF, SUPERVISION

ADMIN_MODELS = {
    "agents_disqualification": (STAFF, dict.fromkeys(["disqualify", "lift"], ADMISSIONS | OPERATIONS | SUPERVISION)),
    "agents_noticeaddress": (STAFF, dict.fromkeys(["add", "delete"], ADMISSIONS)),
}
ROUTES = {"portal:standing": READERS, "api:standing": {"GET": READERS}}
