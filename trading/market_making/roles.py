from common.roles import StaffRole, grant

for model in ("makeragreement", "makerreport", "makersession"):
    grant(f"trading.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.FINANCE, StaffRole.AUDITOR)
grant("trading.change_makeragreement", StaffRole.OPERATIONS)
