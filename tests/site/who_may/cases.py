from tests.site.roles import SUPERVISION

PAGES = [
    *("open", "from_alert", "dismiss_alert", "attach", "agent", "note"),
    *("upload", "document", "decide", "sent", "report"),
]
ADMIN_MODELS = {"reporting_case": (SUPERVISION, dict.fromkeys(PAGES, SUPERVISION))}
