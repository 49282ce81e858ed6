from common.roles import StaffRole, grant

grant("agents.view_contact", *StaffRole)
grant("agents.view_datachange", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.FINANCE, StaffRole.AUDITOR)
