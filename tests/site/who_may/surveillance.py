"""Who may see surveillance: the supervision, and not even the auditor."""

from tests.site.roles import SUPERVISION

ADMIN_MODELS = {
    "reporting_surveillancealert": (SUPERVISION, {}),
    "reporting_thresholds": (SUPERVISION, {"set": SUPERVISION}),
    "reporting_agentlink": (SUPERVISION, {"add": SUPERVISION}),
    "reporting_supervisionentry": (SUPERVISION, {}),
}
