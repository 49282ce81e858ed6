from common.roles import StaffRole, grant

grant("reporting.view_weeklyholdings", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
