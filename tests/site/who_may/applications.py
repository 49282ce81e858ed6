from tests.site.roles import ADMINISTRATOR, ADMISSIONS, ANYONE, AUDITOR, FINANCE, SUPERVISION

READERS = ADMISSIONS | SUPERVISION | AUDITOR

ADMIN_MODELS = {
    "agents_application": (
        READERS | FINANCE,
        dict.fromkeys(["ask", "upload", "contact", "refuse", "admit"], ADMISSIONS)
        | {"payment": ADMISSIONS | FINANCE, "contract": READERS, "document": READERS},
    )
}
# The public pages need a link from a mail, not a role: tests/agents/applications holds that.
ROUTES = {
    "portal:segments": ADMINISTRATOR,
    "public:apply": ANYONE,
    "public:application": ANYONE,
    **{f"public:application_{page}": ANYONE for page in ("verify", "enter", "link", "password")},
}
ARGUMENTS = {
    "public:application_verify": {"token": "none"},
    "public:application_enter": {"token": "none"},
    "public:application_password": {"uidb64": "none", "token": "none"},
}
