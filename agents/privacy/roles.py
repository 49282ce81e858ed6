from common.roles import StaffRole, grant

grant("agents.view_retention", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("agents.change_retention", StaffRole.SUPERVISION)
grant("agents.export_personal_data", StaffRole.SUPERVISION)
