from common.roles import StaffRole, grant

grant("reporting.view_bookhistory", StaffRole.SUPERVISION)
