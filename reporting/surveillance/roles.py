from common.roles import StaffRole, grant

for permission in (
    "view_surveillancealert",
    "view_supervisionentry",
    "view_thresholds",
    "add_thresholds",
    "view_agentlink",
    "add_agentlink",
    "change_agentlink",
):
    grant(f"reporting.{permission}", StaffRole.SUPERVISION)
