from common.roles import StaffRole, grant

for model in ("positionreport", "statedposition", "holderdeclaration", "reductionrequest"):
    grant(f"clearing.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("clearing.add_holderdeclaration", StaffRole.OPERATIONS, StaffRole.SUPERVISION)
grant("clearing.add_reductionrequest", StaffRole.SUPERVISION)
grant("clearing.export_operations", StaffRole.SUPERVISION, StaffRole.AUDITOR)
