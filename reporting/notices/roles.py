from common.roles import StaffRole, grant

grant("reporting.view_notice", *StaffRole)
grant("reporting.add_notice", StaffRole.OPERATIONS)
