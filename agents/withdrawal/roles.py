from common.roles import StaffRole, grant

grant("agents.view_withdrawal", *StaffRole)
grant("agents.change_withdrawal", StaffRole.ADMISSIONS)
