from common.roles import StaffRole, grant

grant("agents.view_clientcertificate", StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("agents.change_clientcertificate", StaffRole.ADMISSIONS)
