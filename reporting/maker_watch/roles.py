from common.roles import StaffRole, grant

grant("reporting.view_likelymaker", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("reporting.change_likelymaker", StaffRole.SUPERVISION)
