from common.roles import StaffRole, grant

grant("agents.view_supportingdocument", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
