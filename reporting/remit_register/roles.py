from common.roles import StaffRole, grant

grant("reporting.view_remitday", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("reporting.view_remitfile", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("reporting.report_remitday", StaffRole.OPERATIONS, StaffRole.SUPERVISION)
