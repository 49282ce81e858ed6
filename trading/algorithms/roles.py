from common.roles import StaffRole, grant

grant("trading.view_algorithm", *StaffRole)
grant("trading.add_algorithm", StaffRole.OPERATIONS)
grant("trading.revoke_algorithm", StaffRole.OPERATIONS, StaffRole.SUPERVISION)
