from common.roles import StaffRole, grant

grant("trading.view_futureorder", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
