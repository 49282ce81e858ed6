from common.roles import StaffRole, grant

grant("reporting.view_tradepublication", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
