from common.roles import StaffRole, grant

grant("trading.view_variationlimit", *StaffRole)
grant("trading.add_variationlimit", StaffRole.OPERATIONS)
