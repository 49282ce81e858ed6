from common.roles import StaffRole, grant

grant("reporting.view_case", StaffRole.SUPERVISION)
grant("reporting.investigate_case", StaffRole.SUPERVISION)
