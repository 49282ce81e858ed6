from common.roles import StaffRole, grant

for model in ("agent", "segmentadmission", "portfolio", "intermediary", "power"):
    grant(f"agents.view_{model}", *StaffRole)
for model in ("membership", "apitoken"):
    grant(f"agents.view_{model}", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
    grant(f"agents.change_{model}", StaffRole.ADMISSIONS)
for permission in ("add_agent", "change_agent", "admit_agent", "add_portfolio", "add_intermediary", "change_power"):
    grant(f"agents.{permission}", StaffRole.ADMISSIONS)
grant("agents.view_ratelimit", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
for permission in ("add_ratelimit", "change_ratelimit"):
    grant(f"agents.{permission}", StaffRole.OPERATIONS)
for model in ("message", "maintenancenotice"):
    grant(f"agents.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
    grant(f"agents.add_{model}", StaffRole.OPERATIONS)
grant("agents.view_staffmember", StaffRole.AUDITOR)
# `take_over_agent` skips admission, so no role has it: a superuser gives it to one person, for the changeover.
