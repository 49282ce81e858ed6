from common.roles import StaffRole, grant

grant("agents.view_signinaccount", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("agents.change_signinaccount", StaffRole.ADMISSIONS)
