from tests.site.roles import AUDITOR, FINANCE

_ACTIONS = ["import", "enter", "assign", "registration", "pair", "returned", "set_aside", "undo"]
_EXPORTS = dict.fromkeys(["export", "export_xlsx"], FINANCE | AUDITOR)
ADMIN_MODELS = {
    "invoicing_movement": (FINANCE | AUDITOR, dict.fromkeys(_ACTIONS, FINANCE) | _EXPORTS),
    "invoicing_statement": (FINANCE | AUDITOR, {}),
    "invoicing_penalty": (FINANCE | AUDITOR, {}),
}
ROUTES = {
    "admin:invoicing_arrears": FINANCE | AUDITOR,
    **{f"admin:invoicing_arrears_{page}": FINANCE for page in ("charge", "waive", "disqualify", "policy")},
}
