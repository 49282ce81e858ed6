from common.roles import StaffRole, grant

for model in ("notification", "balancingarea", "ownclearing"):
    grant(f"clearing.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
for permission in ("send_notification", "add_balancingarea", "change_balancingarea", "add_ownclearing"):
    grant(f"clearing.{permission}", StaffRole.OPERATIONS)
