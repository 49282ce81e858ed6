"""Anyone reads the public site. Operations publishes on it, and all staff see what was published."""

from tests.site.roles import ANYONE, OPERATIONS, STAFF

ADMIN_MODELS = {
    "reporting_assistancenumber": (STAFF, dict.fromkeys(["add", "delete"], OPERATIONS)),
    "reporting_notice": (STAFF, dict.fromkeys(["publish", "publish_message", "withdraw"], OPERATIONS)),
    "reporting_marketdocument": (STAFF, dict.fromkeys(["publish", "amend", "repeal"], OPERATIONS)),
}
ARGUMENTS = {
    "public:calendar_file": {"calendar": "working"},
    "public:notice": {"pk": 1},
    "public:document": {"pk": 1},
    "public:document_file": {"pk": 1, "number": 1},
}
PAGES = ["curve", "calendars", "agent_list", "assistance", "fee_schedules", "notices", "notice_feed", "library"]
PAGES += ["api_guide"]
ROUTES = dict.fromkeys([*ARGUMENTS, *(f"public:{page}" for page in PAGES)], ANYONE)
